"""How well a robot walked, beyond how far. A measure is a function of `Walks` and a line in `MEASURES`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gait_opt.arrays import Booleans, Floats, Integers
from gait_opt.robots.kinematics import centre_of_mass, sole_corners
from gait_opt.robots.scaling import GRAVITY
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.sensors import orientation

TOUCHING_M = 0.0002  # A corner of a sole lower than this is on the floor.
_LIFTED = 0.005  # of a leg's length. A sole that clears the other by less has not taken a step.


class Walks:
    """Episodes without their lead-in, up to the sample `end`.

    `poses` has shape (episodes, samples, 7), and `angles` (rad) has shape (episodes, samples, joints).
    `torques` (N m, without their signs) has a sample less. A search's short walks stand for longer ones,
    which last `whole_s`.
    """

    def __init__(self, recording: Recording, end: int, whole_s: float = 0) -> None:
        self.recording, self.end, start = recording, end, recording.walk_start
        self.walked = slice(start, end + 1)
        self.robot, self.seconds = recording.robot, (end - start) * recording.period_s
        self.whole_s = max(whole_s, self.seconds)
        self.poses, self.angles = recording.poses[:, self.walked], recording.angles[:, self.walked]
        self.torques = np.abs(recording.torques[:, start + 1 : end + 1])
        self.measured: dict[object, Floats] = {}

    def until(self, end: int) -> "Walks":
        """The walks up to the sample `end`, which share the work of finding the soles."""
        if end == self.end:
            return self
        part = Walks(self.recording, end, self.whole_s)
        if self.angles.size:
            part.corners = self.corners[..., : part.poses.shape[1]]
        return part

    @cached_property
    def moved(self) -> Floats:
        """How far the torso went, forward and left, in m. Shape (2, episodes)."""
        return (self.poses[:, -1, :2] - self.poses[:, 0, :2]).T

    @cached_property
    def corners(self) -> Floats:
        """The soles' corners in m: x, y and height above the ground. Shape (2, 4, 3, episodes, samples)."""
        corners = sole_corners(self.robot, self.poses, self.angles)
        corners[:, :, 2] -= self.recording.ground(corners[:, :, 0], corners[:, :, 1])
        return corners

    @cached_property
    def contacts(self) -> Booleans:
        """Whether the left and the right sole touch the ground. Shape (episodes, samples, 2)."""
        return np.asarray(self.corners[:, :, 2].min(axis=1).transpose(1, 2, 0) < TOUCHING_M)

    @cached_property
    def com(self) -> Floats:
        """The centre of mass in the world, in m. Shape (episodes, samples, 3)."""
        return np.moveaxis(centre_of_mass(self.robot, self.poses, self.angles), 0, -1)

    @cached_property
    def steps(self) -> list[tuple[Integers, Integers]]:
        """The samples at which each episode's steps begin, and the foot that then stands (0 is left).

        A step begins when the foot that stood last is lifted above the other, so a foot that bounces or
        scuffs takes no extra step. Only the later half of them count, which leaves out the start from a
        stand. There are whole strides from the first of those to the last, or there are none.
        """
        left, right = self.corners[:, :, 2].min(axis=1)
        steps = []
        for left_above in left - right:
            lifted = np.flatnonzero(np.abs(left_above) > _LIFTED * self.robot.leg_length)
            standing = (left_above[lifted] > 0).astype(int)
            changes = np.flatnonzero(np.diff(standing, prepend=-1))
            strides = max(len(changes) // 4, 1)
            changes = changes[-1 - 2 * strides :] if len(changes) > 2 else changes[:0]
            steps.append((lifted[changes], standing[changes]))
        return steps


def speed(walk: Walks) -> Floats:
    """The mean speed ahead in m/s. A short walk is taken to go on as in its later half, to `whole_s`."""
    later = walk.poses[:, (walk.poses.shape[1] - 1) // 2 :, 0]
    steady = (later[:, -1] - later[:, 0]) / ((later.shape[1] - 1) * walk.recording.period_s)
    return np.asarray((walk.moved[0] + (walk.whole_s - walk.seconds) * steady) / walk.whole_s)


def foot_lift(walk: Walks) -> Floats:
    """The height that all of a sole clears for a tenth of the walk, for the lower-stepping foot."""
    clearance = walk.corners[:, :, 2].min(axis=1)
    return np.asarray(np.maximum(np.quantile(clearance, 0.9, axis=-1).min(axis=0), 0))


def foot_slip(walk: Walks) -> Floats:
    """The share of the feet's travel that they slid on the floor: 0 is stepping, 1 is skating.

    A foot slides by as much as its stillest touching corner, so rolling over an edge is no slip.
    """
    moves = np.diff(walk.corners[:, :, :2], axis=-1)
    moved = np.sqrt(moves[:, :, 0] ** 2 + moves[:, :, 1] ** 2)
    low = walk.corners[:, :, 2] < TOUCHING_M
    touching = low[..., 1:] & low[..., :-1]
    slid = np.where(touching.any(axis=1), np.where(touching, moved, np.inf).min(axis=1), 0)
    travel = moved.mean(axis=1).sum(axis=(0, 2))
    # A robot that stands still creeps by micrometres; the centimetre keeps that from reading as skating.
    return np.asarray(slid.sum(axis=(0, 2)) / np.maximum(travel, 0.01))


def sole_gap(walk: Walks) -> Floats:
    """The least gap between the soles, seen from above, across either's inner edge. Below 0 they cross."""
    left, right = walk.corners[:, :, :2]
    gaps = []
    for inner, outer, other in ((left[1], left[0], right), (right[0], right[1], left)):
        inwards = (inner - outer) / np.hypot(*(inner - outer))
        gaps.append(((other - inner) * inwards).sum(axis=1).min(axis=0))
    return np.asarray(np.maximum(*gaps).min(axis=-1))


def peak_torque(walk: Walks) -> Floats:
    """The largest torque of any motor, in N m."""
    return np.asarray(walk.torques.max(axis=(1, 2)))


def peak_over_rated(walk: Walks) -> Floats:
    """The largest torque as a multiple of its motor's rated torque."""
    return np.asarray((walk.torques.max(axis=1) / walk.robot.motors("rated_torque")).max(axis=1))


def rms_torque(walk: Walks) -> Floats:
    """The root mean square torque in N m of the motor that has the largest, which is what heats it."""
    return np.asarray(np.sqrt((walk.torques**2).mean(axis=1)).max(axis=1))


def cost_of_transport(walk: Walks) -> Floats:
    """The motors' absolute mechanical work over weight times distance. NaN without forward progress."""
    work = (walk.torques * np.abs(np.diff(walk.angles, axis=1))).sum(axis=(1, 2))
    return np.asarray(
        work / (GRAVITY * walk.robot.kg * np.where(walk.moved[0] > 1e-3, walk.moved[0], np.nan))
    )


def step_length(walk: Walks) -> Floats:
    """The mean way in m from one footprint to the next, along the torso's heading. NaN without a stride."""
    lengths = np.full(len(walk.poses), np.nan)
    for episode, (samples, feet) in enumerate(walk.steps):
        if len(samples):
            x, y = walk.corners[feet, :, :2, episode, samples].mean(axis=1).T
            yaw = np.unwrap(orientation(walk.poses[episode, samples])[2])
            heading = (yaw[1:] + yaw[:-1]) / 2  # The torso twists with each step.
            lengths[episode] = (np.diff(x) * np.cos(heading) + np.diff(y) * np.sin(heading)).mean()
    return lengths


def cadence(walk: Walks) -> Floats:
    """The number of steps in a minute. It is NaN without a stride."""
    gaps = [np.diff(samples).mean() if len(samples) else np.nan for samples, _ in walk.steps]
    return np.asarray(60 / (np.array(gaps) * walk.recording.period_s))


def duty_factor(walk: Walks) -> Floats:
    """The share of a stride for which a foot is on the ground. Below a half it runs. NaN without a stride."""
    strides = zip(walk.contacts, walk.steps, strict=True)
    return np.array([down[at[0] : at[-1]].mean() if len(at) else np.nan for down, (at, _) in strides])


@dataclass(frozen=True)
class Measure:
    """A figure of each episode, and how people read it."""

    label: str
    of: Callable[[Walks], Floats]
    """The function gives a figure for each episode, shape (episodes,). NaN is one that does not exist."""
    shown: Callable[[float], str]
    channels: tuple[str, ...] = ()
    """These of the joints' signals must be recorded for it."""
    straight: bool = True
    """Whether it is a figure of a straight walk, or of any."""

    def values(self, walks: Walks) -> Floats:
        """The figure of each of `walks`, shape (episodes,). It is worked out only once."""
        if self not in walks.measured:
            walks.measured[self] = self.of(walks)
        return walks.measured[self]


MEASURES = {
    "speed_m_s": Measure("speed", speed, "{:z.3f} m/s".format),
    "drift_m": Measure("sideways drift", lambda walk: np.abs(walk.moved[1]), "{:.3f} m".format),
    "foot_lift_m": Measure("foot lift", foot_lift, lambda m: f"{1000 * m:.1f} mm", ("angles",)),
    "foot_slip": Measure("foot slip", foot_slip, "{:.1%}".format, ("angles",)),
    "sole_gap_m": Measure(
        "gap between soles", sole_gap, lambda m: f"{1000 * m:z.1f} mm", ("angles",), straight=False
    ),
    "peak_torque_nm": Measure("peak torque", peak_torque, "{:.2f} N m".format, ("torques",), straight=False),
    "peak_torque_ratio": Measure(
        "peak over limit", peak_over_rated, "{:.2f} times".format, ("torques",), straight=False
    ),
    "rms_torque_nm": Measure("rms torque", rms_torque, "{:.2f} N m".format, ("torques",), straight=False),
    "cost_of_transport": Measure(
        "cost of transport", cost_of_transport, "{:.2f}".format, ("angles", "torques")
    ),
    "step_length_m": Measure("step length", step_length, "{:z.3f} m".format, ("angles",)),
    "cadence_per_min": Measure("cadence", cadence, "{:.0f} steps/min".format, ("angles",)),
    "duty_factor": Measure("duty factor", duty_factor, "{:.2f}".format, ("angles",)),
}


def odometry(poses: Floats) -> Floats:
    """Forward (m), left (m) and turn (rad) so far, each move counted along the heading at the time.

    `poses` is (episodes, samples, 7), and the result (episodes, samples, 3).
    """
    yaw, places = np.unwrap(orientation(poses)[2], axis=1), poses[..., 0] + 1j * poses[..., 1]
    way = np.cumsum(np.diff(places, axis=1, prepend=places[:, :1]) * np.exp(-1j * yaw), axis=1)
    return np.stack([way.real, way.imag, yaw - yaw[:, :1]], axis=-1)


def steady_speeds(recording: Recording) -> Floats:
    """Forward and left (m/s) and turn (rad/s) in the later half of each episode. Shape (episodes, 3).

    The window tapers, so it does not matter where in a stride it ends.
    """
    poses = recording.until_ends().poses
    speeds = np.diff(odometry(poses[:, poses.shape[1] // 2 :]), axis=1) / recording.period_s
    return np.average(speeds, axis=1, weights=np.hanning(speeds.shape[1] + 2)[1:-1])


def measure_name(limit: str) -> str:
    """The name of the measure that a limit such as `min_foot_lift_m` is on."""
    return limit.split("_", 1)[1]


def excess(walk: Walks, measure: Measure, key: str, limit: float) -> Floats:
    """How far past a `limit` such as `min_foot_lift_m` each episode is. Shape (episodes,); met at or below 0.

    It is relative to the limit's size or, for a limit of 0, in the measure's unit. The values are squeezed
    to below 1. That leaves 1 and more for a fall or a missing measure, so falling is never more feasible.
    """
    scale = abs(limit) or 1.0
    past = (measure.values(walk) / scale - limit / scale) * (1 if key.startswith("max") else -1)
    return np.where(np.isnan(past), 1.0, past / (1 + np.abs(past)))
