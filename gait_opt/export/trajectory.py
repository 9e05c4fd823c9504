"""What the recorded formats hold: a gait's lead-in, its walk and a stop, as a row of angles for each sample.

Webots' motors lag behind their targets, so a simulator gets the targets. A real robot's hardly do, so its
rows hold that lag already, and are tried on quick servos.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.trials import Stream, draw_trials
from gait_opt.gaits.controller import GaitController, Script
from gait_opt.gaits.episode import STAND, STOP_S, commands_of, steps_in
from gait_opt.robots.robot import WebotsMotor
from gait_opt.simulators.recording import Recording
from gait_opt.simulators.simulator import Simulator, open_simulator
from gait_opt.simulators.world import World

_STANDING_S = 3.0  # for which the robot must stay upright once a recording has ended
_QUICKER = 4  # than Webots' motors. It is our guess at a real robot's servos, and not a measurement.
_PHASES, _WORLDS = 10, 8  # in which a stop is tried


@dataclass(frozen=True)
class Trajectory:
    """A recorded walk, which is played blind."""

    spec: GaitSpec
    rows: Floats
    """They begin at time 0. Shape (samples, joints), in rad."""
    ends_in_a_fall: bool = False
    trails: bool = False
    """Whether the rows already have the lag of Webots' motors, and are for quick servos."""


def for_a_simulator(simulator: Simulator, gait: GaitSpec) -> Trajectory:
    """Record what the motors are told."""
    if gait.config.family.senses:
        return _recorded(simulator, gait, "targets")
    return Trajectory(gait, _episode(gait).blind_targets()[0])


def for_a_robot(simulator: Simulator, gait: GaitSpec) -> Trajectory:
    """Record the angles that Webots' motors reach. A model's own servos lag in life too, and get targets."""
    if gait.setup.robot.actuator_model is WebotsMotor:
        return replace(_recorded(simulator, gait, "angles"), trails=True)
    return for_a_simulator(simulator, gait)


def _recorded(simulator: Simulator, gait: GaitSpec, channel: str) -> Trajectory:
    """One `channel` of the episode in the plain world, up to any fall."""
    played = simulator.play(_episode(gait), [gait.setup.plain_world], [channel])
    rows = getattr(played, channel)[0, : played.ends[0] + 1]
    return Trajectory(gait, played.robot.within_ranges(rows), bool(played.fell[0]))


def play_trajectory(trajectory: Trajectory, simulator: Simulator, worlds: Sequence[World]) -> Recording:
    """Play the rows in each of `worlds`, and then hold the last."""
    setup, period_s = trajectory.spec.setup, trajectory.spec.setup.period_s
    rows = _held(trajectory.rows, len(trajectory.rows), period_s)
    if trajectory.trails:  # A robot's driver goes straight from each row to the next.
        parts, period_s = steps_in(period_s, setup.step_s), setup.step_s
        ends = np.arange(1, parts * len(rows)) / parts
        rows = np.column_stack([np.interp(ends, np.arange(len(rows)), column) for column in rows.T])
        worlds = [replace(one, servo_gain=_QUICKER * one.servo_gain) for one in worlds]
    gains = setup.gains(np.tile(trajectory.spec.array(), (len(worlds), 1)))
    played = simulator.play(
        Script(setup.robot, period_s, rows[None].repeat(len(worlds), 0), gains), worlds, ()
    )
    return replace(played, fell=played.fell | trajectory.ends_in_a_fall)


def _episode(gait: GaitSpec) -> GaitController:
    """The gait's episode, up to a stride more, and a stop.

    From some moments of a stride, stopping throws a blind robot over. So this takes the one with the fewest
    falls in several worlds, and among those the one at which the torso tilts least.
    """
    if gait.config.family.senses:
        return gait.controller(STOP_S)
    setup = gait.setup
    walk_s, period_s = setup.task.walk_s, setup.period_s
    # At least a step more, so that the walk's last row is still the walk's.
    delays = np.unique(1 + np.arange(_PHASES) * steps_in(min(gait.stride_s, 2), period_s) // _PHASES)
    plans = [
        commands_of(((walk_s + n * period_s, gait.command), (STOP_S, STAND)), period_s)
        for n in delays.tolist()
    ]
    held = np.stack([_held(plan, len(plans[-1]), period_s) for plan in plans]).repeat(_WORLDS, axis=0)
    controller = setup.controller(np.tile(gait.array(), (len(held), 1)), held)
    trials = draw_trials(setup, _WORLDS - 1, Stream.EVALUATION)
    worlds = [setup.plain_world, *(replace(trial.world, pushes=()) for trial in trials)]
    with open_simulator("mujoco", 1) as quickest:
        recording = quickest.play(controller, worlds * len(plans), ()).until_ends()
    tilt = np.hypot(*recording.poses[:, gait.controller().samples :, 4:6].T).max(axis=0)
    risk = np.where(recording.fell, _WORLDS, tilt).reshape(len(plans), _WORLDS).sum(axis=1)
    # In another simulator the stride is a little early or late, so the moments on either side count too.
    risk += (np.roll(risk, 1) + np.roll(risk, -1)) / 2
    return setup.controller(gait.array()[None], plans[risk.argmin()])


def _held(rows: Floats, samples: int, period_s: float) -> Floats:
    """Repeat the last of `rows` up to `samples`, and for `_STANDING_S` more."""
    return np.pad(rows, [(0, samples + steps_in(_STANDING_S, period_s) - len(rows)), (0, 0)], "edge")
