"""The paper's gait (section IV-A): its 12 parameters, Table XI, and the 11 constraints of equation 17.

Table XI maps the base signals s1 to s4 of `cpg.py` to 12 joints. The gait is blind, and walks straight ahead.
k12 is the seconds of one cycle of those signals, so it appears in `step` and not in the table. The objective,
equation 16, is in `evaluation/tasks/straight_walk.py`.

Beside k1 to k12, `k` holds two constants. With `k.printed`, all is exactly as printed. Otherwise three rows
of the table and one constraint, which look like misprints, are corrected, and the limits are the robot's own:
docs/method.md gives the reasons. `k.arm_droop` is how far the arms hang at the zero pose, and is 0 for a NAO.
"""

from math import cos, pi
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.cpg import cpg_at, cpg_over
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.gaits.family import Family, Parameter
from gait_opt.gaits.law import Record, by_role, clip, positive
from gait_opt.robots.robot import Robot

LEFT, RIGHT = 0, 1
_POSITIVE = (0, 100)  # Equation 17 holds only for parameters of at least 0.

# The decision vector: x1 to x12 in the paper are k1 to k12.
# The bounds are ours. They hold the long, upright stride that carries over best between simulators.
PARAMETERS = (
    Parameter("k1", "hip roll swing", "rad", (0, 0.1), _POSITIVE),
    Parameter("k2", "hip pitch swing", "rad", (0.3, 0.8), _POSITIVE),
    Parameter("k3", "hip pitch offset", "rad", (0.1, 0.5), _POSITIVE),
    Parameter("k4", "knee swing", "rad", (0, 0.25), _POSITIVE),
    Parameter("k5", "knee offset", "rad", (0, 0.35), _POSITIVE),
    Parameter("k6", "ankle pitch swing", "rad", (0.2, 0.7), _POSITIVE),
    Parameter("k7", "ankle pitch offset", "rad", (0, 0.2), _POSITIVE),
    Parameter("k8", "ankle roll swing", "rad", (0.05, 0.3), _POSITIVE),
    Parameter("k9", "shoulder swing", "rad", (0.2, 1.2), _POSITIVE),
    Parameter("k10", "shoulder offset", "rad", (0.8, 1.6), _POSITIVE),
    Parameter("k11", "scale of all swings", "", (0.8, 1), _POSITIVE),
    Parameter("k12", "period", "s", (0.65, 0.9), (0.04, 100)),
)


def table_xi(k: Record, s1: Any, s2: Any, stance: Any, targets: Record) -> None:
    """Set the 12 targets (rad) from the base signals, which may be floats or arrays.

    `stance` scales the offsets, and is 1 in a steady walk.
    """
    s1, s2 = k.k11 * s1, k.k11 * s2
    s3, s4 = -s1, -s2
    k3, k5, k7, k10 = k.k3 * stance, k.k5 * stance, k.k7 * stance, (k.k10 - k.arm_droop) * stance

    targets.hip_roll[RIGHT] = k.k1 * s1
    targets.hip_roll[LEFT] = k.k1 * s1
    targets.hip_pitch[RIGHT] = k.k2 * s4 - k3
    targets.hip_pitch[LEFT] = k.k2 * s2 - k3
    targets.knee[RIGHT] = k.k4 * positive(s1) + k5  # positive(s) is max(0, s).
    targets.knee[LEFT] = k.k4 * positive(s1) + k5
    targets.ankle_pitch[RIGHT] = k.k6 * s2 - k7
    targets.ankle_pitch[LEFT] = k.k6 * s4 - k7
    targets.ankle_roll[RIGHT] = k.k8 * s3
    targets.ankle_roll[LEFT] = k.k8 * s3
    targets.shoulder_pitch[RIGHT] = -k.k9 * s2 - k10
    targets.shoulder_pitch[LEFT] = k.k9 * s2 + k10

    if not k.printed:  # The knees bend in turn, and both arms hang and swing against the leg on their side.
        targets.knee[RIGHT] = k.k4 * positive(s3) + k5
        targets.shoulder_pitch[RIGHT] = k.k9 * s2 + k10
        targets.shoulder_pitch[LEFT] = k.k9 * s4 + k10


def equation_17(k: Record, robot: Robot) -> dict[str, Floats]:
    """The 11 constraints g <= 0. Each is how far a joint reaches less its limit, in rad, shape (gaits,)."""
    sign = -1 if k.printed else 1  # As printed, the seventh has the wrong sign and never binds.
    # Each row has the reach and the limit as printed, then the joint and the end of its range.
    rows = {
        "hip roll": (k.k11 * k.k1, 0.44, "hip_roll", "lower"),
        "hip pitch, backward": (k.k11 * k.k2 - k.k3, 0.52, "hip_pitch", "upper"),
        "hip pitch, forward (near end)": (-k.k11 * k.k2 + k.k3, 1.57, "hip_pitch", "lower"),
        "hip pitch, forward": (k.k11 * k.k2 + k.k3, 1.57, "hip_pitch", "lower"),
        "knee, bent": (k.k11 * k.k4 + k.k5, 2.27, "knee", "upper"),
        "knee, straight": (-k.k11 * k.k4 - k.k5, 0, "knee", "lower"),
        "ankle pitch, toes down": (sign * k.k11 * k.k6 - k.k7, 0.79, "ankle_pitch", "upper"),
        "ankle pitch, toes up (near end)": (-k.k11 * k.k6 + k.k7, 1.22, "ankle_pitch", "lower"),
        "ankle pitch, toes up": (k.k11 * k.k6 + k.k7, 1.22, "ankle_pitch", "lower"),
        "ankle roll": (k.k11 * k.k8, 0.79, "ankle_roll", "lower"),
        "shoulder pitch": (k.k11 * k.k9 + k.k10 - k.arm_droop, 2.09, "shoulder_pitch", "upper"),
    }
    constraints = {}
    for name, (reach, printed_limit, role, end) in rows.items():
        if link := robot.roles.get(f"left_{role}"):  # Another robot may lack a joint.
            own_limit = link.motor.upper if end == "upper" else -link.motor.lower
            constraints[name] = reach - (printed_limit if k.printed else own_limit)
    return constraints


# The rest is not in the paper: how a walk starts and stops, and how the table is played.

RISE_S = 1.0  # for the stride to reach its full size
FADE_S = 2.0  # for all swings to die away after a stop
STRAIGHTENING = 1.7  # So the offsets shrink by a quarter at most, when a third of the swings is left.
REWIND_S = 64.0  # The clock is then set back, since a large 32-bit float loses small steps.

STATE = {
    "steps": 0.0,
    "began": 0.0,  # the time at which this walk did, in s
    "stepping": 0.0,  # 1 while it walks, and then it fades to 0
}


def step(gait: Record, state: Record, command: Record, observation: Record, targets: Record) -> None:
    """Walk while the forward command is above zero, and fade to the stance otherwise."""
    walked, sway, stride, stance = tick(state, command.forward, gait.dt, gait.sway_rise_s)
    s1, s2 = cpg_at(gait.cpg, walked / gait.k12)
    table_xi(gait, s1 * sway, s2 * stride, stance, targets)
    if state.steps * gait.dt > REWIND_S:
        rewind(gait, state)


def rewind(gait: Record, state: Record) -> None:
    """Set the clock back to just after the lead-in. The walk keeps its phase and its size."""
    walked, risen = state.steps * gait.dt - state.began, max(gait.sway_rise_s, RISE_S)
    state.steps = LEAD_IN_S // gait.dt + 2
    state.began = state.steps * gait.dt - min(walked, risen + (walked - risen) % gait.k12)


def tick(state: Record, forward: float, dt: float, sway_rise_s: float) -> tuple[float, float, float, float]:
    """Let `dt` seconds pass. Returns the seconds walked, then the sizes of the sway, stride and stance."""
    now = state.steps * dt
    state.steps += 1
    if state.stepping == 0:
        state.began = now
    if forward > 0 and now >= LEAD_IN_S:
        state.stepping = clip(state.stepping + dt, 0.0, 1.0) if state.stepping else 1.0
    else:
        state.stepping = clip(state.stepping - dt / FADE_S, 0.0, 1.0)
    walked = now - state.began
    # A sway that comes sooner than the stride also goes later, so that the feet lift while they still move.
    sway = min(walked / sway_rise_s, 1.0) * min(state.stepping * max(RISE_S / sway_rise_s, 1.0), 1.0)
    stride = min(walked / RISE_S, 1.0) * state.stepping
    stance = (1 - cos(pi * min(now / LEAD_IN_S, 1.0))) / 2
    # A robot that stoops would topple over its toes as it slows, so it straightens up for a moment.
    stance *= 1 - STRAIGHTENING * state.stepping * (1 - state.stepping) ** 2
    return walked, sway, stride, stance


def whole_episodes(gaits: Record, commands: Floats) -> Record:
    """The targets that `step` would give, each of shape (samples, gaits), for commands (gaits, samples, 3).

    Only the clock goes step by step, and only once for all the gaits that have the same commands.
    """
    clocks: dict[bytes, Floats] = {}
    for forward in commands[..., 0]:
        if forward.tobytes() not in clocks:
            state, times = Record(**STATE), (float(gaits.dt), float(gaits.sway_rise_s))
            clocks[forward.tobytes()] = np.array([tick(state, one, *times) for one in forward.tolist()]).T
    walked, sway, stride, stance = np.stack(
        [clocks[forward.tobytes()] for forward in commands[..., 0]], axis=-1
    )
    s1, s2 = cpg_over(gaits.cpg, walked / gaits.k12)
    table_xi(gaits, s1 * sway, s2 * stride, stance, targets := by_role())
    return targets


TABLE_XI = Family(
    name="table-xi",
    parameters=PARAMETERS,
    period="k12",
    roles=("hip_roll", "hip_pitch", "knee", "ankle_pitch", "ankle_roll", "shoulder_pitch"),
    law=step,
    state=STATE,
    constraints=equation_17,
    wider_bounds={
        "k2": (0.1, 0.8),
        "k3": (0, 0.6),
        "k4": (0, 0.5),
        "k5": (0, 0.7),
        "k6": (0.05, 0.7),
        "k7": (0, 0.4),
        "k9": (0, 1.2),
        "k11": (0.6, 1),
        "k12": (0.5, 1.1),
    },
    # Arms that swing wide cancel the twist of a stride that is not too long. Less of a stoop is as fast,
    # and ankles that swing nearly as far as the hips keep the soles level.
    surer_at={"k3": 0.42, "k6": 0.62, "k9": 1.2, "k11": 0.8},
    problem_keys=("printed", "sway_rise_s"),
    whole_episodes=f"{__name__}:whole_episodes",
)
