"""What an exported controller is made of, whatever its language: one program, and its records of numbers."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.trials import Stream, draw_trials, in_rounds
from gait_opt.gaits import guards
from gait_opt.gaits.calibration import Curve
from gait_opt.gaits.cpg import cpg_at, cpg_from_series, fourier_series
from gait_opt.gaits.episode import STAND, STOP_S, commands_of, steps_in
from gait_opt.gaits.gathering import gather
from gait_opt.gaits.law import ENTRY
from gait_opt.robots.robot import WebotsMotor
from gait_opt.robots.scaling import time_unit_s
from gait_opt.simulators.simulator import Simulator, open_simulator
from gait_opt.simulators.world import World

_FASTEST_SPIN, _EASING_SPEED = 2.0, 0.15  # rad in the robot's own unit of time
_TRIALS, _PUSH_SCALE = 12, 2  # in which the targets' speeds are measured
_SPARE_SPEED, _LEAST_SPEED = 1.2, 1.0  # a factor on those speeds, and rad/s
_FALLING_S = 1.0  # before a fall, in which the targets may be wild


@dataclass(frozen=True)
class Walker:
    """A gait, ready to be printed. The records' fields are floats, or nested lists of them."""

    spec: GaitSpec
    gait: dict[str, Any]
    """This is the law's `gait`, with only the constants that it reads."""
    state: dict[str, Any]
    robot: dict[str, Any]
    """This is the guards' `robot`."""
    guard: dict[str, Any]
    stance: dict[str, float]
    """It has each motor's angle at the start, in rad as the robot counts it. Held joints come last."""
    gains: dict[str, tuple[float, float]]
    """It has kp (N m/rad) and kd (N m s/rad), for the joints whose gains the gait chose."""

    def source(self, taken: Collection[str] = ()) -> str:
        """Python that defines the law and the guards. Its helpers avoid the names that are `taken`."""
        entries = {one.__name__: one for one in (guards.before_law, guards.after_law, guards.send)}
        return gather(
            {ENTRY: self.spec.config.family.law, **entries}, taken, instead={cpg_at: cpg_from_series}
        )

    def at_speeds_of(self, gait: GaitSpec) -> Self:
        """The walker of the same gait under another calibration."""
        if not gait.calibration:
            return self
        return replace(self, spec=gait, robot=self.robot | {"curves": _equally_long(gait.calibration.curves)})


def walker_of(found: Examination) -> Walker:
    """Play the gait in MuJoCo, for its stance and for the limits that its guards keep."""
    gait, setup = found.gait, found.gait.setup
    robot, unit_s = setup.robot, time_unit_s(setup.robot)
    with open_simulator("mujoco", 1) as simulator:
        stance, fastest = _stance(simulator, gait), _fastest_targets(simulator, gait)
    constants = {name: value.tolist() for name, value in setup.constants.items() if setup.law.reads(name)}
    if setup.cpg is not None:
        constants["cpg"] = fourier_series(setup.cpg).tolist()
    left_over = (1 - WebotsMotor.GAIN * World.step_s) ** (setup.period_s / World.step_s)
    limits = {
        "dt": setup.period_s,
        "reads_joints": float("angles" in setup.law.senses),
        "fastest_spin": round(_FASTEST_SPIN / unit_s, 1),
        "easing_speed": round(_EASING_SPEED / unit_s, 2),
        "servo_share": round(1 - left_over, 6) if robot.actuator_model is WebotsMotor else 1.0,
        "sign": [float(link.sign) for link in robot.links],
        "offset": [link.offset for link in robot.links],
        "lower": robot.motors("lower").tolist(),
        "upper": robot.motors("upper").tolist(),
        "stance": stance.tolist(),
        "top_speed": robot.motors("speed").tolist(),
        "fastest_target": fastest.round(1).tolist(),
        "curves": _equally_long(_curves(found)),
    }
    held = {motor.joint: dict(robot.held)[motor.joint] for motor in robot.held_motors}
    gains: dict[str, Any] = {motor.joint: motor.gains for motor in robot.held_motors if motor.gains}
    gains |= setup.chosen_gains(gait.array()[None])
    return Walker(
        spec=gait,
        gait=gait.parameters | constants,
        state={"stepping": 0.0, **setup.law.state},
        robot=limits,
        guard=guards.memory(len(robot.links)),
        stance=dict(zip(robot.joints, robot.own_angles(stance).tolist(), strict=True)) | held,
        gains={joint: (float(np.ravel(kp)[0]), float(np.ravel(kd)[0])) for joint, (kp, kd) in gains.items()},
    )


def _stance(simulator: Simulator, gait: GaitSpec) -> Floats:
    """The pose (joints,) in which the law begins, in rad.

    A law that reads its joints can begin where it stands at rest. Any other begins at the zero pose.
    """
    setup = gait.setup
    if "angles" in setup.law.senses:
        resting = setup.controller(gait.array()[None], commands_of(((STOP_S, STAND),), setup.period_s))
        recording = simulator.play(resting, [setup.plain_world], ["angles"])
        if not recording.fell[0]:
            return np.asarray(recording.angles[0, -1].round(4))
    return np.zeros(len(setup.robot.links))


def _fastest_targets(simulator: Simulator, gait: GaitSpec) -> Floats:
    """A little more than the speed (joints,), in rad/s, of each target in walks with hard pushes."""
    setup = gait.setup
    setup = replace(setup.for_search(None), task=replace(setup.task, walk_s=max(setup.task.walk_s, 8)))
    scale = max(_PUSH_SCALE / max(setup.task.push_shares), 1)
    trials = in_rounds(setup, draw_trials(setup, _TRIALS, Stream.EVALUATION, push_scale=scale))
    # Every other round has no pushes, since a gait that falls early shows too little.
    worlds = [trial.world.pushed_by(k // setup.task.round_size % 2) for k, trial in enumerate(trials)]
    commands = np.stack([commands_of((*one.plan, (STOP_S, STAND)), setup.period_s) for one in trials])
    controller = setup.controller(np.tile(gait.array(), (_TRIALS, 1)), commands)
    played = simulator.play(controller, worlds, ["targets"])
    sound = played.ends - played.fell * steps_in(_FALLING_S, setup.period_s)
    walks = [targets[: max(end, 1)] for targets, end in zip(played.targets, sound, strict=True)]
    if played.fell.all():  # Such a gait may still be tried with the robot hanging.
        walks.append(setup.robot.within_ranges(gait.targets()))
    moves = np.vstack([np.abs(np.diff(walk, axis=0, prepend=0)) for walk in walks]).max(axis=0)
    kinds = np.array([str(link.role).split("_", 1)[1] for link in setup.robot.links])
    either_side = np.array([moves[kinds == kind].max() for kind in kinds])
    return np.asarray(np.maximum(_SPARE_SPEED * either_side / setup.period_s, _LEAST_SPEED))


def _curves(found: Examination) -> list[Curve]:
    """The calibration. A gait with one speed gets a full command for any speed ahead, and none for others."""
    if found.gait.calibration:
        return found.gait.calibration.curves
    speed = max(found.distance_m / found.gait.config.problem.walk_s, 0.01)
    return [[(0.0, 1.0), (round(speed, 3), 1.0)], [(0.0, 0.0)], [(0.0, 0.0)]]


def _equally_long(curves: list[Curve]) -> list[Curve]:
    """The curves with their last pairs repeated, so that they make one array."""
    return [[*curve, *[curve[-1]] * (max(map(len, curves)) - len(curve))] for curve in curves]
