"""One recorded episode, ready to be shown, with the camera and the floor that every view of it has."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Self, cast

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.gaits.episode import FULL_SPEED, LEAD_IN_S, Plan, is_a_plan, steps_in
from gait_opt.measures.built_in import odometry
from gait_opt.robots.robot import Robot
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.world import Push, Terrain

# The camera stands ahead of the robot and to its right, so that the robot walks from left to right.
CAMERA_AZIMUTH_DEG, CAMERA_ELEVATION_DEG, CAMERA_FIELD_DEG = 120, -17, 30
CAMERA_DISTANCE, FOCUS_HEIGHT = 2.47, 0.456  # in heights of the robot

GROUND, LINE, INK = "#8aa7c4", "#f2f7fc", "#1b232d"


@cache
def height_of(robot: Robot) -> float:
    """The robot's height in m, from the floor to the top of its shells, at the zero pose."""
    worn = {None: robot.shells} | {link.name: link.shells for link in robot.links}
    tops = [robot.origins[link][2] + shell.mesh()[0][:, 2].max() for link in worn for shell in worn[link]]
    return robot.standing_height + float(np.max(tops, initial=0))


def shades(pieces: Floats) -> Floats:
    """How bright to draw each of the ground's `pieces` (pieces, 4, 3), up to 1, so that neighbours differ."""
    return np.asarray(0.94 - 0.16 * (0.618 * np.arange(len(pieces)) % 1))


PAUSE_S = 1.0  # on the last sample, before the walk starts again
_STEADYING_S = 0.5  # to either side
_GROUND_AROUND = 2.5  # the path, in heights of the robot
_MARKS_ASIDE = 0.366  # in heights of the robot


def directions(told: Vector | Plan | None) -> tuple[float, ...]:
    """The `command` of a `Playback`. For a plan, each of its three is the largest that any part has."""
    if told is None:
        return FULL_SPEED
    commands = [command for _, command in told] if is_a_plan(told) else [cast(Vector, told)]
    return tuple(max(parts, key=abs) for parts in zip(*commands, strict=True))


@dataclass(frozen=True)
class Playback:
    """The torso's `poses` (samples, 7) and the joints' `angles` (samples, joints), up to the episode's end.

    The origin is where the walk starts, so the floor's marks read the distance that the gait is credited.
    """

    robot: Robot
    period_s: float
    """The time from one sample to the next."""
    poses: Floats
    angles: Floats
    fell: bool
    command: tuple[float, ...] = FULL_SPEED
    """The walk's forward, left and turn. Only their signs count: they say which figures describe it."""
    pushes: tuple[Push, ...] = ()
    terrain: Terrain = field(default_factory=Terrain)
    origin: tuple[float, float] = (0, 0)
    """Where on the terrain the walk starts, in m."""
    hit: str = ""
    """The first of the robot's parts that hit each other, if any."""

    @classmethod
    def of(
        cls, recording: Recording, command: tuple[float, ...] = FULL_SPEED, pushes: tuple[Push, ...] = ()
    ) -> Self:
        """The first episode of `recording`."""
        end = recording.ends[0]
        poses, angles = recording.poses[0, : end + 1].copy(), recording.angles[0, : end + 1]
        x, y = poses[min(end, recording.walk_start), :2].tolist()
        poses[:, :2] -= x, y
        fell, terrain = bool(recording.fell[0]), recording.terrains[0]
        robot, hit = recording.robot, recording.hits[0]
        return cls(robot, recording.period_s, poses, angles, fell, command, pushes, terrain, (x, y), hit)

    def last_stride(self, stride_s: float, count: int) -> list[int]:
        """The `count` samples that divide the episode's last `stride_s` evenly."""
        back = np.arange(count)[::-1] * stride_s / count / self.period_s
        return [max(round(len(self) - 1 - one), 0) for one in back.tolist()]

    def __len__(self) -> int:
        return len(self.poses)

    @property
    def walk_start(self) -> int:
        """The sample at which the lead-in ends."""
        return steps_in(LEAD_IN_S, self.period_s)

    def focus(self) -> Floats:
        """Where the camera looks: at the robot, but without its sway. Shape (samples, 3), in m."""
        reach = steps_in(_STEADYING_S, self.period_s)
        window = np.hanning(2 * reach + 1)
        way = np.vstack([self.poses[:, :2].T, self.ground_at(*self.poses[:, :2].T)])
        steadied = [
            np.convolve(np.pad(path, reach, "reflect", reflect_type="odd"), window, "valid")
            for path in way / window.sum()
        ]
        return np.asarray(np.column_stack(steadied) + np.array([0, 0, FOCUS_HEIGHT * height_of(self.robot)]))

    def ground_at(self, x: Any, y: Any) -> Floats:
        """The ground's height under points that count from the walk's start, all in m."""
        return self.terrain.height(np.add(x, self.origin[0]), np.add(y, self.origin[1]))

    def ground(self, beyond: float = 0) -> Floats:
        """The flat pieces (pieces, 4, 3) of an uneven ground near the path, or a share `beyond` it, in m."""
        around, path = _GROUND_AROUND * height_of(self.robot), (1 + beyond) * self.poses[:, :2] + self.origin
        pieces = self.terrain.patches(path.min(axis=0) - around, path.max(axis=0) + around)
        return np.asarray(pieces - np.array([*self.origin, 0]))

    def metre_marks(self, beyond: float = 0) -> list[tuple[str, float, float, float]]:
        """Labels with their x, y and z (m), beside the path: each half metre, or only the start of a curve.

        They go on for the share `beyond` of the path's length after its end.
        """
        (x, y, _), aside = self.focus().T, _MARKS_ASIDE * height_of(self.robot)
        if any(self.command[1:]):
            return [("start", 0, float(np.copysign(aside, -(self.command[1] or self.command[2]))), 0)]
        metres = [half / 2 for half in range(round(2 * x.min()), round(2 * (1 + beyond) * x.max()) + 2)]
        places = ((metre, float(y[np.abs(x - metre).argmin()]) - aside) for metre in metres)
        raised = self.terrain.rough_m + 0.08 * abs(np.tan(np.radians(self.terrain.slope_deg)))  # clear of it
        return [
            (f"{at[0]:g} m", *at, float(self.ground_at(*at)) + (raised if at[0] > 0 else 0)) for at in places
        ]

    def caption(self, sample: int) -> str:
        """The time of the walk and the way covered at `sample`."""
        walked = "   ".join([f"{(sample - self.walk_start) * self.period_s:.1f} s", *self._way(sample, 2)])
        text = "lead-in" if sample < self.walk_start else walked
        return f"{text}   fell" if self.fell and sample == len(self) - 1 else text

    def outcome(self) -> str:
        """How the episode ended, in a sentence."""
        if self.fell and len(self) - 1 <= self.walk_start:
            return f"The {self.robot.name} falls in the lead-in, before its first step."
        if not (self.fell or any(self.command)):
            return f"The {self.robot.name} stands."
        verb = "falls after" if self.fell else "walks" if any(self.command[:2]) else "turns"
        hit = f" It hits itself: {self.hit}." if self.hit else ""
        return f"The {self.robot.name} {verb} {' and '.join(self._way(len(self) - 1, 3))}.{hit}"

    def _way(self, sample: int, digits: int) -> list[str]:
        """A figure for each part of the command. On a curve, metres are counted along it."""
        if self.command[0] >= 0 and not any(self.command[1:]):
            return [f"{self.poses[sample, 0]:z.{digits}f} m"]
        forward, left, turn = self._odometry[sample]
        ahead, aside, around = np.where(np.less(self.command, 0), -1, 1)
        parts = [
            f"{ahead * forward:z.{digits}f} m {'forward' if ahead > 0 else 'back'}",
            f"{aside * left:z.{digits}f} m to the {'left' if aside > 0 else 'right'}",
            f"{around * np.degrees(turn):z.0f} degrees {'left' if around > 0 else 'right'}",
        ]
        return [part for part, wanted in zip(parts, self.command, strict=True) if wanted]

    @cached_property
    def _odometry(self) -> Floats:
        way = odometry(self.poses[None])[0]
        return np.asarray(way - way[min(self.walk_start, len(self) - 1)])
