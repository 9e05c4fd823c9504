"""What an exported controller is made of, whatever its language: one program, and its records of numbers."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import compress, cycle, pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.config.robot_key import robot_of
from gait_opt.evaluation.examination import Examination
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.trials import Stream, draw_trials, in_rounds
from gait_opt.gaits import guards, hanging
from gait_opt.gaits.calibration import Curve
from gait_opt.gaits.cpg import cpg_at, cpg_from_series, fourier_series
from gait_opt.gaits.episode import STAND, STOP_S, commands_of, steps_in
from gait_opt.gaits.gathering import gather
from gait_opt.gaits.law import ENTRY, Record
from gait_opt.robots.kinematics import centre_of_mass, sole_corners
from gait_opt.robots.robot import Robot, Servo, WebotsMotor
from gait_opt.robots.scaling import GRAVITY, time_unit_s
from gait_opt.simulators.recording import start_pose
from gait_opt.simulators.simulator import Simulator, open_simulator
from gait_opt.simulators.world import World

_FASTEST_SPIN, _EASING_SPEED = 4.0, 0.15  # rad in the robot's own unit of time
_TRIALS, _PUSH_SCALE = 12, 2  # in which the targets' speeds are measured
_SPARE_SPEED, _LEAST_SPEED = 1.35, 1.0  # a factor on those speeds, and rad/s
_FALLING_S = 1.0  # before a fall, in which the targets may be wild
_LOAD_SMOOTHING, _LOAD_MEAN, _LONGEST_FLIGHT = 0.3, 3.5, 0.6  # in the robot's own unit of time
_LEAST_LOAD = 0.3  # of the robot's weight, that its servos' errors must show in its stance
_SURELY_LOADED, _LOAD_TRIALS = 0.62, 4  # of that weight, that they must show all through so many walks
_LIMP_LAG = 0.1  # kd over kp in the robot's own unit of time, for a servo that has no kd
_SLOW_COMMANDS, _SLOW_WALK_S, _SLOW_TRIALS = (0.0005, 0.035, -0.035, 0.07), 10.0, 4
_HELD_RANGE, _NUDGE = 6.3, 1e-5  # rad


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
    """It has kp (N m/rad) and kd (N m s/rad) as they were simulated, for each joint that has a servo."""
    slow_speeds: list[tuple[float, float]]
    """These are pairs of a speed ahead (m/s) and its normalized command, between those of the calibration."""
    needs_gains: list[str]
    """These joints have no gains of their own, or not those that were simulated."""

    @property
    def imu_link(self) -> str:
        """The link whose orientation and gyro it must be given. An older gait's robot has lost its name."""
        stored = isinstance(self.spec.config.robot, Robot)
        return self.spec.setup.robot.imu_link or ("" if stored else "torso")

    @property
    def limp_gains(self) -> dict[str, tuple[float, float]]:
        """The gains after a fall, which are damping alone."""
        lag_s = _LIMP_LAG * time_unit_s(self.spec.setup.robot)
        return {joint: (0.0, kd or float(f"{kp * lag_s:.2g}")) for joint, (kp, kd) in self.gains.items()}

    @property
    def check(self) -> dict[str, Any]:
        """What the hanging checks remember, as it is at the start."""
        return hanging.memory(int(self.robot["moving"]))

    def source(self, taken: Collection[str] = ()) -> str:
        """Python that defines the law, the guards and the checks. Its helpers avoid the names `taken`."""
        entries = {
            one.__name__: one for one in (guards.before_law, guards.after_law, guards.send, hanging.watch)
        }
        return gather(
            {ENTRY: self.spec.setup.family.law, **entries}, taken, instead={cpg_at: cpg_from_series}
        )

    def at_speeds_of(self, gait: GaitSpec) -> Self:
        """The walker of the same gait under another calibration."""
        if not gait.calibration:
            return self
        ahead, *others = gait.calibration.curves
        curves = _equally_long([_merged(ahead, self.slow_speeds), *others])
        return replace(self, spec=gait, robot=self.robot | {"curves": curves})


def walker_of(found: Examination) -> Walker:
    """Play the gait in MuJoCo, for its stance and for the limits that its guards keep."""
    gait, setup = found.gait, found.gait.setup
    robot, unit_s, held = setup.robot, time_unit_s(setup.robot), _held_angles(gait)
    with open_simulator("mujoco", 1) as simulator:
        (stance, resting), fastest = _stance(simulator, gait), _fastest_targets(simulator, gait).round(1)
    constants = {name: value.tolist() for name, value in setup.constants.items() if setup.law.reads(name)}
    if setup.cpg is not None:
        constants["cpg"] = fourier_series(setup.cpg).tolist()
    gains, needs_gains = _gains(gait)
    lags, easing_speed = robot.actuator_model is WebotsMotor, round(_EASING_SPEED / unit_s, 2)
    left_over = (1 - WebotsMotor.GAIN * World.step_s) ** (setup.period_s / World.step_s)

    def each_joint(moving: ArrayLike, still: float) -> list[float]:
        return [*np.asarray(moving, dtype=float).tolist(), *[still] * len(held)]

    limits = {
        "dt": setup.period_s,
        "delay_s": gait.config.control.delay_s[1],
        "moving": float(len(robot.links)),
        "reads_joints": float("angles" in setup.law.senses),
        "fastest_spin": round(_FASTEST_SPIN / unit_s, 1),
        "easing_speed": easing_speed,
        "servo_share": round(1 - left_over, 6) if lags else 1.0,
        "sign": each_joint([link.sign for link in robot.links], 1.0),
        "offset": [*(link.offset for link in robot.links), *held.values()],
        "lower": each_joint(robot.motors("lower"), -_HELD_RANGE),
        "upper": each_joint(robot.motors("upper"), _HELD_RANGE),
        "stance": each_joint(stance, 0.0),
        "resting": each_joint(resting, 0.0),
        "top_speed": each_joint(robot.motors("speed") if lags else fastest, 2 * easing_speed),
        "fastest_target": each_joint(fastest, 2 * easing_speed),
        "direction": [hanging.direction(link) for link in robot.links],
        **_load_sensing(gait, gains, stance, resting),
        "curves": _equally_long(_curves(found)),
    }
    if limits["feels_load"] and min(_loads(Record(**limits), found), default=1) < _SURELY_LOADED:
        limits["feels_load"] = 0.0  # It would take its own walk for being lifted, and fall.
    return Walker(
        spec=gait,
        gait=gait.parameters | constants,
        state={"stepping": 0.0, **setup.law.state},
        robot=limits,
        guard=guards.memory(len(robot.links) + len(held)),
        stance=dict(zip(robot.joints, robot.own_angles(stance).tolist(), strict=True)) | held,
        gains=gains,
        slow_speeds=_slow_speeds(found) if gait.calibration else [],
        needs_gains=needs_gains,
    ).at_speeds_of(gait)


def _held_angles(gait: GaitSpec) -> dict[str, float]:
    """The angle (rad) of each motor that the gait does not move, as the robot counts it."""
    robot, whole = gait.setup.robot, robot_of(gait.config.robot)
    angles = {motor.joint: dict(robot.held)[motor.joint] for motor in robot.held_motors}
    straight = whole.own_angles(whole.within_ranges(np.zeros(len(whole.links)))).tolist()
    return angles | {
        name: one for name, one in zip(whole.joints, straight, strict=True) if name not in robot.joints
    }


def _gains(gait: GaitSpec) -> tuple[dict[str, tuple[float, float]], list[str]]:
    """The kp and kd of each joint that has a servo, and the joints whose motors must be given them."""
    robot = gait.setup.robot
    servos = {one.name: own for one in robot.links if isinstance(own := one.motor.actuator, Servo)}
    gains = {name: (own.kp, round(own.kv - own.back_emf, 7)) for name, own in servos.items()}
    gains |= {motor.joint: motor.gains for motor in robot.held_motors if motor.gains}
    chosen = gait.setup.chosen_gains(gait.array()[None])
    gains |= {joint: (float(np.ravel(kp)[0]), float(np.ravel(kd)[0])) for joint, (kp, kd) in chosen.items()}
    # A robot whose legs take gains takes them at every joint.
    takes_them = chosen.keys() & servos.keys() or any(own.assumed for own in servos.values())
    limp = {motor.joint for motor in robot.held_motors if motor.takes_torque}
    return gains, [joint for joint in gains if takes_them or joint in limp or joint in chosen]


def _stance(simulator: Simulator, gait: GaitSpec) -> tuple[Floats, Floats]:
    """The pose (joints,) in which the law begins, and the targets that hold it there, in rad.

    A law that reads its joints can begin about where it stands. A soft robot may sway there, so that is the
    moment at which it is best balanced. Any other law begins at the zero pose.
    """
    setup = gait.setup
    if "angles" in setup.law.senses:
        resting = setup.controller(gait.array()[None], commands_of(((STOP_S, STAND),), setup.period_s))
        recording = simulator.play(resting, [setup.plain_world], ["angles", "targets"])
        if not recording.fell[0]:
            poses, angles, targets = (
                one[0, recording.ends[0] // 2 :]
                for one in (recording.poses, recording.angles, recording.targets)
            )
            best = np.abs(_balance(setup.robot, poses, angles)[1]).argmin()
            change = _straightening(setup.robot, poses[best], angles[best])
            return (angles[best] + change).round(4), (targets[best] + change).round(4)
    return np.zeros(len(setup.robot.links)), np.zeros(len(setup.robot.links))


def _balance(robot: Robot, poses: Floats, angles: Floats) -> Floats:
    """How far the toes are above the heels, and the centre of mass ahead of the soles' middle.

    `poses` is (n, 7) and `angles` (n, joints). The result has shape (2, n), in m.
    """
    corners = sole_corners(robot, poses, angles)
    rise = (corners[:, :2, 2] - corners[:, 2:, 2]).mean(axis=(0, 1))
    return np.array([rise, centre_of_mass(robot, poses, angles)[0] - corners[:, :, 0].mean(axis=(0, 1))])


def _straightening(robot: Robot, pose: Floats, angles: Floats) -> Floats:
    """What to add to the `angles` (joints,) of a robot that stands in `pose` (7,), to put its torso upright.

    A robot is lowered with its torso upright, so in a stance that leans it would land on its heels and tip.
    The hips and the ankles keep its soles level, and its centre of mass where it was above them.
    """
    from scipy.optimize import least_squares  # It is slow to import, and a NAO's export does not need it.

    roles = [str(link.role) for link in robot.links]
    moves = np.array(
        [[role.endswith(one) for role in roles] for one in ("hip_pitch", "ankle_pitch")], dtype=float
    )
    wanted, upright = (0, _balance(robot, pose[None], angles[None])[1, 0]), start_pose(robot)[None]

    def error(turns: Floats) -> Floats:
        return np.asarray(_balance(robot, upright, angles[None] + turns @ moves)[:, 0] - wanted)

    return np.asarray(least_squares(error, np.zeros(2)).x @ moves)


def _load_sensing(
    gait: GaitSpec, gains: dict[str, tuple[float, float]], stance: Floats, resting: Floats
) -> dict[str, Any]:
    """The fields with which the guards turn the servos' errors into the load on the legs.

    By virtual work, that is the servos' torques times the joints' movement that lifts both soles straight
    up. It counts only if the `resting` targets show the robot's weight, which rigid motors never do.
    """
    robot, period_s, unit_s = gait.setup.robot, gait.setup.period_s, time_unit_s(gait.setup.robot)
    kp, kd = np.transpose([gains.get(joint, (1.0, 0.0)) for joint in robot.joints])
    nudged = stance + _NUDGE * np.eye(len(stance) + 1, len(stance))  # The last row is the stance itself.
    corners = sole_corners(robot, np.tile((0.0, 0, 0, 1, 0, 0, 0), (len(nudged), 1)), nudged)
    jacobian = (corners[..., :-1] - corners[..., -1:]).reshape(-1, len(stance)) / _NUDGE
    lifting = np.linalg.lstsq(jacobian, np.tile((0.0, 0, 1), 8), rcond=1e-3)[0]
    play = robot.motors("backlash") / 2
    sag = resting - stance - (resting - stance).clip(-play, play)
    weight = -(kp * lifting) @ sag
    feels = robot.actuator_model is Servo and weight > _LEAST_LOAD * robot.kg * GRAVITY
    drag = robot.actuators("damping") + (robot.actuators("back_emf") if feels else 0)
    late_s = (kd + drag) / kp + np.mean(gait.config.control.delay_s)
    return {
        "feels_load": float(feels),
        "load_share": round(1 - math.exp(-period_s / (_LOAD_SMOOTHING * unit_s)), 4),
        "mean_load_share": round(1 - math.exp(-period_s / (_LOAD_MEAN * unit_s)), 4),
        "longest_flight_s": round(_LONGEST_FLIGHT * unit_s, 3),
        "load_per_error": (-kp * lifting / weight if feels else 0 * kp).round(3).tolist(),
        "most_error": (robot.motors("torque") / kp).round(3).tolist(),
        "play": play.tolist(),
        "lag": (late_s / period_s - 0.5).round(2).tolist(),  # in control periods
    }


def _loads(robot: Record, found: Examination) -> Iterator[float]:
    """The mean load that the guards, with their `robot`, would feel in each control period. 1 is its weight.

    The walks are the plain one, and a few trials that it survives. A motor that gives all its torque hides
    the rest of its load, and so does one that moves fast.
    """
    worlds = [trial.world for trial in draw_trials(found.gait.setup, _LOAD_TRIALS, Stream.EVALUATION)]
    controller = replace(found.gait.controller()[np.zeros(len(worlds), dtype=int)], compiled=True)
    trials = found.simulator.play(controller, worlds, ["angles", "targets"])
    for played in (found.plain.recording, *(trials[k : k + 1] for k in np.flatnonzero(~trials.fell))):
        guard, angles = Record(**guards.memory(len(robot.sign))), played.angles[0, : played.ends[0] + 1]
        targets = played.targets[0, steps_in(robot.delay_s, robot.dt) :].tolist()  # The readings come late.
        for sent, (before, now) in zip(targets, pairwise(angles), strict=False):
            guard.sent, guard.angles = sent, before.tolist()
            guards.feel_load(robot, guard, played.robot.own_angles(now).tolist())
            yield guard.mean_load


def _fastest_targets(simulator: Simulator, gait: GaitSpec) -> Floats:
    """A little more than the speed (joints,), in rad/s, of each target in walks with hard pushes."""
    setup = gait.setup
    if "fastest_target" in setup.constants:  # Stumbles are too rare and too wild to be measured.
        return _SPARE_SPEED * setup.constants["fastest_target"] * np.ones(len(setup.robot.links))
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
    """The calibration. A gait with one speed gets a full command from half of that on, and else none."""
    if found.gait.calibration:
        return found.gait.calibration.curves
    speed = max(found.distance_m / found.gait.config.problem.walk_s, 0.01)
    half = round(speed / 2, 3)
    return [[(0.0, 0.0), (half, 0.0), (half, 1.0), (round(speed, 3), 1.0)], [(0.0, 0.0)], [(0.0, 0.0)]]


def _slow_speeds(found: Examination) -> list[tuple[float, float]]:
    """The mean speed ahead (m/s) under each small command, in a few unpushed trials that it all survives.

    Stepping on the spot creeps, so these speeds are far from the line between the calibration's slowest.
    The curve also bends at 0, since a command counts in the top speed of its own direction.
    """
    setup = found.gait.setup
    told = np.stack([commands_of(((_SLOW_WALK_S, (one, 0, 0)),), setup.period_s) for one in _SLOW_COMMANDS])
    trials = draw_trials(setup, _SLOW_TRIALS, Stream.EVALUATION)
    worlds = len(told) * [  # What is as often one way as the other would only blur the mean.
        replace(trial.world, pushes=(), zero_error=0, torso_shift=(0, 0, 0), sensor_delay_s=late)
        for trial, late in zip(trials, cycle(setup.config.control.delay_s))
    ]
    controller = setup.controller(np.tile(found.gait.array(), (len(worlds), 1)), told.repeat(len(trials), 0))
    played = found.simulator.play(controller, worlds, ())
    speeds = played.displacement()[:, 0].reshape(len(told), -1).mean(axis=1) / _SLOW_WALK_S
    pairs = zip(speeds.round(4).tolist(), _SLOW_COMMANDS, strict=True)
    return list(compress(pairs, played.fell.reshape(len(told), -1).sum(axis=1) == 0))


def _merged(curve: Curve, more: list[tuple[float, float]]) -> Curve:
    """The `curve` with each of `more` pairs that lies between two of its own, in both speed and command."""
    pairs = list(curve)
    for speed, command in more:
        for index, (before, after) in enumerate(pairwise(pairs)):
            if before[0] < speed < after[0] and before[1] < command < after[1]:
                pairs.insert(index + 1, (speed, command))
                break
    return pairs


def _equally_long(curves: list[Curve]) -> list[Curve]:
    """The curves with their last pairs repeated, so that they make one array."""
    return [[*curve, *[curve[-1]] * (max(map(len, curves)) - len(curve))] for curve in curves]
