"""A gait that balances, steers and stops: the CPG times the steps, and the torso's sensors correct them."""

from math import cos, pi, sin
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.cpg import cpg_at, cpg_over
from gait_opt.gaits.family import Family, Parameter
from gait_opt.gaits.law import Record, by_role, clip, positive, slots
from gait_opt.robots.robot import SIDES, Robot

_TIME = (0.04, 100)

PARAMETERS = (
    Parameter("period", "time of two steps", "s", (0.33, 0.9), _TIME, start=0.45),
    Parameter("speeding_up", "time from a stand to full speed", "s", (0.6, 1.3), _TIME, start=1),
    Parameter("slowing_down", "time from full speed to a stand", "s", (0.6, 1.3), _TIME, start=1.2),
    # The stance.
    Parameter("crouch", "knee bend", "rad", (0.1, 1.5), start=0.35),
    Parameter("width", "spread of the legs", "rad", (0, 0.2), start=0.035),
    Parameter("arms", "shoulder angle; 1.57 hangs down", "rad", (0.8, 1.9), start=1.45),
    Parameter("lean", "forward lean of the torso", "rad", (-0.3, 0.5), start=0.08),
    Parameter("lean_at_speed", "more lean at full speed", "rad", (-0.3, 0.3), start=-0.08),
    Parameter("ankle", "ankle offset; above 0 shifts weight to the heels", "rad", (-0.2, 0.2), start=0.04),
    Parameter("ankle_at_speed", "more offset at full speed", "rad", (-0.2, 0.2), start=-0.1),
    Parameter(
        "ankle_in_change",
        "more offset while speeding up, less while slowing",
        "rad",
        (-0.2, 0.2),
        start=-0.04,
    ),
    # A step on the spot.
    Parameter("lift", "knee bend that lifts a foot", "rad", (0, 1.4), start=0.95),
    Parameter("lift_phase", "how early a foot lifts", "rad", (-1.2, 1.2), start=-0.37),
    Parameter("toe_lift", "toes raised in the air", "rad", (-0.4, 0.4), start=0.2),
    Parameter("hip_sway", "sideways sway at the hips", "rad", (-0.25, 0.25), start=0.03),
    Parameter("ankle_sway", "sideways sway at the ankles", "rad", (-0.25, 0.25), start=0.09),
    Parameter("sway_phase", "how early the sway comes", "rad", (-1.5, 1.5), start=0.5),
    # What full commands add to it.
    Parameter("hip_swing", "stride at the hip", "rad", (0, 1.1), start=0.45),
    Parameter("knee_swing", "knee bend with the leg behind", "rad", (-0.6, 0.6), start=-0.16),
    Parameter("knee_lift", "more knee bend in mid-air, less in mid-stance", "rad", (-0.6, 0.6), start=0),
    Parameter(
        "ankle_swing", "stride at the ankle, beyond keeping the sole level", "rad", (-0.5, 0.5), start=0.16
    ),
    Parameter("ankle_lift", "toes down in mid-air, up in mid-stance", "rad", (-0.5, 0.5), start=-0.1),
    Parameter("arm_swing", "swing against the leg on the same side", "rad", (-0.5, 1.5), start=0.4),
    Parameter("backing", "stride backwards, as a share of that forwards", "", (0.1, 1.2), start=0.7),
    Parameter("side_step", "opening and closing of the legs in a sidestep", "rad", (0, 0.4), start=0.21),
    Parameter("side_width", "their mean spread in it", "rad", (0, 0.3), start=0.085),
    Parameter("side_phase", "how early they open", "rad", (-1.2, 1.2), start=0),
    Parameter("side_lean", "lean into a sidestep", "rad", (-0.15, 0.15), start=-0.02),
    Parameter("turn_rate", "the fastest turn, which feedback holds", "rad/s", (1.6, 2.5), start=1.7),
    Parameter("turn_step", "turn of each foot in a turning step", "rad", (0, 0.5), start=0.16),
    Parameter("turn_width", "more spread for each radian that the toes point out", "", (0, 0.5), start=0.27),
    Parameter("curve_lean", "lean into a curve", "rad", (-0.3, 0.3), start=-0.02),
    # Feedback: radians of a joint for each radian of tilt, or for each rad/s.
    Parameter("ankle_pitch_gain", "ankles against pitch", "", (-1, 2), start=0.17),
    Parameter("ankle_pitch_damping", "ankles against its rate", "s", (-0.15, 0.3), start=0.03),
    Parameter("ankle_roll_gain", "ankles against roll", "", (-1, 2), start=-0.43),
    Parameter("ankle_roll_damping", "ankles against its rate", "s", (-0.15, 0.3), start=0),
    Parameter("hip_pitch_gain", "hips against pitch", "", (-1.5, 1.5), start=0.1),
    Parameter("hip_pitch_damping", "hips against its rate", "s", (-0.25, 0.25), start=0.02),
    Parameter("hip_roll_gain", "hips against roll", "", (-1.5, 1.5), start=0.4),
    Parameter("hip_roll_damping", "hips against its rate", "s", (-0.25, 0.25), start=0.1),
    Parameter("step_pitch_gain", "the lifted foot reaches towards pitch", "", (-2, 3), start=0.06),
    Parameter("step_pitch_damping", "and towards its rate", "s", (-0.4, 0.4), start=-0.05),
    Parameter("toe_pitch_gain", "its toes rise with pitch", "", (-2, 3), start=0.2),
    Parameter("step_roll_gain", "the lifted foot reaches towards roll", "", (-2, 3), start=-0.55),
    Parameter("leg_roll_gain", "the leg on the low side shortens", "", (-3, 3), start=0.75),
    Parameter("leg_roll_damping", "and that on the sinking side", "s", (-0.4, 0.4), start=-0.04),
    Parameter("stride_gain", "the stride grows with pitch, in full strides", "", (-5, 8), start=1.5),
    Parameter("stride_damping", "and with its rate", "s", (-1, 1.5), start=0.18),
    Parameter("heading_gain", "turning steps against an error in heading", "", (0.2, 1.2), start=0.45),
    Parameter("entrainment", "the CPG speeds up or waits with the roll's rate", "", (-4, 4), start=1),
)

STANCE_S = 0.6  # to move from the zero pose into the stance
FADE_S = 0.4  # for stepping to begin or end
STEERING_S = 0.5  # to reach a full sidestep or turn
SMOOTHING = 10.0  # 1/s, of the forward command's rate of change
MOST_ASTRAY = 0.4  # rad. A robot that is further from its heading lets the heading slip.
MOST_CORRECTION = 0.1  # rad of a foot's turn, to regain the heading
HURRY_S = 0.1  # for the stride to follow the torso's pitch
CATCH_S = 0.3  # for the legs to forget that pitch
MOST_CYCLES = 64.0  # that are counted, since a large 32-bit float loses small steps

STATE = {
    "steps": 0.0,
    "forward": 0.0,  # This and the next two are the normalized command, ramped.
    "left": 0.0,
    "turn": 0.0,
    "change": 0.0,  # of forward, smoothed, in 1/s
    "stride": 0.0,  # as a share of the full one forwards
    "stepping": 0.0,  # from 0 to 1
    "cycles": 0.0,  # of the CPG
    "heading": 0.0,  # the yaw to hold, in rad
    "correction": 0.0,  # rad of a foot's turn, to regain that heading
    "hurry": 0.0,  # more speed, as a share of the full one, to catch a forward fall
    "catch": 0.0,  # how much further behind that has put the left foot, in full strides
}


def step(gait: Record, state: Record, command: Record, observation: Record, targets: Record) -> None:
    """Step while commanded to move, hold the heading unless told to turn, and otherwise stand."""
    roll, pitch, yaw = observation.orientation
    roll_rate, pitch_rate, _ = observation.gyro
    if state.steps * gait.dt < STANCE_S:
        state.steps += 1
    stance = (1 - cos(pi * min(state.steps * gait.dt / STANCE_S, 1.0))) / 2
    if stance == 1:
        ramp(gait, state, command)
    hold_heading(gait, state, yaw)

    s1, s2 = cpg_at(gait.cpg, state.cycles)
    pace = 1 / gait.period + gait.entrainment / (2 * pi) * s1 * roll_rate
    state.cycles = state.cycles + gait.dt * pace if state.stepping else 0.0
    if state.cycles > MOST_CYCLES:
        state.cycles -= MOST_CYCLES
    keep_up(gait, state, pitch - wanted_pitch(gait, state, stance), pitch_rate, 2 * pi * pace * s1)

    sway = s1 * cos(gait.sway_phase) + s2 * sin(gait.sway_phase)
    rise = s1 * cos(gait.lift_phase) + s2 * sin(gait.lift_phase)
    closing = s2 * cos(gait.side_phase) - s1 * sin(gait.side_phase)
    pose(gait, state, stance, (s1, s2, sway, rise, closing), (roll, pitch, roll_rate, pitch_rate), targets)


def ramp(gait: Record, state: Record, command: Record) -> None:
    """Move towards the command. Stepping begins first, and ends last."""
    dt, most = gait.dt, gait.dt / STEERING_S
    change = clip(command.forward - state.forward, -dt / gait.slowing_down, dt / gait.speeding_up)
    state.forward += change
    state.change += SMOOTHING * dt * (change / dt - state.change)
    state.stride = gait.backing * state.forward if state.forward < 0 else state.forward
    state.left += clip(command.left - state.left, -most, most)
    state.turn += clip(command.turn - state.turn, -most, most)
    moving = abs(state.forward) + abs(state.left) + abs(state.turn) > 0.05
    wanted = moving or command.forward != 0 or command.left != 0 or command.turn != 0
    state.stepping = clip(state.stepping + (dt if wanted else -dt) / FADE_S, 0.0, 1.0)


def hold_heading(gait: Record, state: Record, yaw: float) -> None:
    """Turn the wanted heading as commanded, and work out how far the feet must turn to regain it."""
    astray = (state.heading - yaw + pi) % (2 * pi) - pi
    astray = clip(astray, -MOST_ASTRAY, MOST_ASTRAY) if state.stepping else 0.0
    state.heading = yaw + astray + gait.dt * state.turn * gait.turn_rate
    state.correction = clip(gait.heading_gain * astray, -MOST_CORRECTION, MOST_CORRECTION)


def keep_up(gait: Record, state: Record, pitch: float, pitch_rate: float, sweep: float) -> None:
    """Hurry after a torso that tips forward. `sweep` is how fast the left foot moves ahead, in strides/s.

    A longer stride would at once move a foot that stands in front the wrong way. More speed never does.
    """
    wanted = state.stepping * (gait.stride_gain * pitch + gait.stride_damping * pitch_rate)
    state.hurry += (clip(wanted, -1.5, 1.5) - state.hurry) * gait.dt / HURRY_S
    state.catch -= gait.dt * (state.hurry * sweep + state.catch / CATCH_S)


def wanted_pitch(gait: Record, state: Record, stance: float) -> Any:
    """The pitch that the torso should have, in rad."""
    return stance * gait.lean + state.stride * gait.lean_at_speed


def pose(gait: Record, state: Record, stance: float, signals: Any, tilt: Any, targets: Record) -> None:
    """Set every joint's target. The numbers may be floats or arrays.

    `signals` are the CPG's s1 and s2, then the same rhythm at the phases of the sway, of a foot's rise and
    of the legs' closing. The left foot is in the air while s1 is above 0, and behind while s2 is.
    `tilt` is the torso's roll and pitch (rad), then their rates (rad/s).
    """
    s1, s2, sway, rise, closing = signals
    roll, pitch, roll_rate, pitch_rate = tilt
    stepping, forward, left = state.stepping, state.stride, state.left
    lean, bank = (
        wanted_pitch(gait, state, stance),
        left * gait.side_lean + forward * state.turn * gait.curve_lean,
    )
    roll, pitch, sway, rise = roll + bank, pitch - lean, stepping * sway, stepping * rise

    # To turn, the toes point out and come back to parallel, once a stride. A sidestep spreads the legs so.
    turn = stepping * (state.turn * gait.turn_step + state.correction)
    splay = abs(turn) - turn * s2
    spread = stance * gait.width + gait.turn_width * splay + abs(left) * gait.side_width
    spread = spread - left * gait.side_step * closing

    # What both legs do alike.
    crouch, arms = stance * gait.crouch, stance * (gait.arms - gait.arm_droop)
    hip_roll = gait.hip_sway * sway + gait.hip_roll_gain * roll + gait.hip_roll_damping * roll_rate
    ankle_roll = gait.ankle_roll_gain * roll + gait.ankle_roll_damping * roll_rate - gait.ankle_sway * sway
    ankle_roll = ankle_roll + bank
    hip_pitch = gait.hip_pitch_gain * pitch + gait.hip_pitch_damping * pitch_rate - lean
    ankle_pitch = gait.ankle_pitch_gain * pitch + gait.ankle_pitch_damping * pitch_rate
    ankle_pitch = ankle_pitch + stance * gait.ankle + forward * gait.ankle_at_speed
    ankle_pitch = ankle_pitch + state.change * gait.ankle_in_change

    # What the left leg does, and the right one in reverse.
    behind, ahead = forward * s2 + stepping * state.catch, forward * s1
    hip_stride, arm_stride = gait.hip_swing * behind, gait.arm_swing * behind
    knee_stride = gait.knee_swing * behind + gait.knee_lift * ahead
    knee_stride = knee_stride - gait.leg_roll_gain * roll - gait.leg_roll_damping * roll_rate
    ankle_stride = gait.ankle_swing * behind + gait.ankle_lift * ahead - hip_stride

    # What a foot does in the air.
    reach = gait.step_pitch_gain * pitch + gait.step_pitch_damping * pitch_rate
    reach_sideways, toes = gait.step_roll_gain * roll, gait.toe_lift + gait.toe_pitch_gain * pitch

    for side in range(2):
        sign = 1 - 2 * side
        up = positive(sign * rise)
        knee = crouch + gait.lift * up + sign * knee_stride
        bend, outward = knee / 2, sign * spread
        targets.hip_yaw[side] = (gait.right_yaw if side else gait.left_yaw) * splay
        targets.hip_roll[side] = hip_roll + outward - up * reach_sideways
        targets.hip_pitch[side] = (
            hip_pitch - bend + sign * hip_stride - up * reach - gait.pitch_per_splay * splay
        )
        targets.knee[side] = knee
        targets.ankle_pitch[side] = ankle_pitch - bend + sign * ankle_stride - up * toes
        targets.ankle_roll[side] = ankle_roll - outward
        targets.shoulder_pitch[side] = arms - sign * arm_stride


def hip_geometry(robot: Robot) -> dict[str, float]:
    """Each hip yaw's angle for a radian of toes out, and how far that pitches the leg if its axis slants."""
    left, right = (robot.roles.get(f"{side}_hip_yaw") for side in SIDES)
    if left is None or right is None:
        return {"left_yaw": 0.0, "right_yaw": 0.0, "pitch_per_splay": 0.0}
    _, slant, upright = left.axis
    return {"left_yaw": 1 / upright, "right_yaw": -1 / right.axis[2], "pitch_per_splay": slant / upright}


def joint_limits(gaits: Record, robot: Robot) -> dict[str, Floats]:
    """How far past its range (rad) each joint is told to go, in a calm stride at each full command."""
    forward, left, turn = np.vstack([np.eye(3), -np.eye(3)]).T[:, :, None, None]
    stride = np.where(forward < 0, gaits.backing, 1.0) * forward
    state = Record(**STATE | {"stepping": 1.0, "stride": stride, "left": left, "turn": turn})
    s1, s2 = cpg_over(gaits.cpg, np.linspace(0, 1, 24, endpoint=False)[:, None])
    shifts = ((s1, s2, gaits.sway_phase), (s1, s2, gaits.lift_phase), (s2, -s1, gaits.side_phase))
    signals = (s1, s2, *(a * np.cos(phase) + b * np.sin(phase) for a, b, phase in shifts))
    tilt = (-left * gaits.side_lean, wanted_pitch(gaits, state, 1.0), 0.0, 0.0)
    pose(gaits, state, 1.0, signals, tilt, targets := by_role())
    past: dict[str, Floats] = {}
    for (role, side), link in zip(slots(robot), robot.links, strict=True):
        target, name = getattr(targets, role)[side], role.replace("_", " ")
        beyond = np.maximum(target - link.motor.upper, link.motor.lower - target)
        past[name] = np.maximum(beyond.max(axis=(0, 1)), past.get(name, -np.inf))
    return past


STEERABLE = Family(
    name="steerable",
    parameters=PARAMETERS,
    period="period",
    roles=("hip_yaw", "hip_roll", "hip_pitch", "knee", "ankle_pitch", "ankle_roll", "shoulder_pitch"),
    law=step,
    state=STATE,
    senses=("orientation", "gyro"),
    obeys="velocity",
    task="command-tracking",
    config="steer",
    constants=hip_geometry,
    constraints=joint_limits,
    swings=(
        *("lift", "toe_lift", "hip_sway", "ankle_sway", "side_step", "turn_step"),
        *("hip_swing", "knee_swing", "ankle_swing", "ankle_lift", "arm_swing"),
    ),
)
