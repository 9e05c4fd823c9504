"""The paper's gait: Table XI maps the CPG's signals to 12 joints, and equation 17 keeps them in range.

It is blind, and walks straight ahead.
"""

from collections.abc import Sequence
from types import SimpleNamespace

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.gaits.arithmetic import (
    CONTROL_STEP_S,
    LEAD_IN_S,
    Number,
    clip,
    cos,
    cpg_signals,
    maximum,
    minimum,
    pi,
    where,
)
from gait_opt.gaits.family import Family, Parameter
from gait_opt.robots.robot import Robot

_POSITIVE = (0, 100)  # Equation 17 holds only for parameters of at least 0.

# The bounds hold the long, upright stride that carries over best from one simulator to another.
PARAMETERS = (
    Parameter("k1", "hip roll swing", "rad", (0, 0.1), _POSITIVE),
    Parameter("k2", "hip pitch swing", "rad", (0.3, 0.8), _POSITIVE),
    Parameter("k3", "hip pitch offset", "rad", (0.1, 0.6), _POSITIVE),
    Parameter("k4", "knee swing", "rad", (0, 0.5), _POSITIVE),
    Parameter("k5", "knee offset", "rad", (0, 0.7), _POSITIVE),
    Parameter("k6", "ankle pitch swing", "rad", (0.2, 0.7), _POSITIVE),
    Parameter("k7", "ankle pitch offset", "rad", (0, 0.4), _POSITIVE),
    Parameter("k8", "ankle roll swing", "rad", (0.05, 0.3), _POSITIVE),
    Parameter("k9", "shoulder swing", "rad", (0.2, 1.2), _POSITIVE),
    Parameter("k10", "shoulder offset", "rad", (0.8, 1.6), _POSITIVE),
    Parameter("k11", "scale of all swings", "", (0.8, 1), _POSITIVE),
    Parameter("k12", "period", "s", (0.6, 0.95), (2 * CONTROL_STEP_S, 100)),
)


class TableXi:
    """Walks while the forward command is above zero, and fades to its stance otherwise."""

    RISE_S = 1.0
    FADE_S = 2.0

    def __init__(self, gait: SimpleNamespace) -> None:
        self.gait, self.steps = gait, 0
        self.began: Number = 0.0  # when this walk did, in s
        self.fade: Number = 0.0

    def step(
        self, command: Sequence[Number], orientation: Sequence[Number], gyro: Sequence[Number]
    ) -> dict[str, Number]:
        return self.pose(*self.tick(command[0]))

    def tick(self, forward: Number) -> tuple[Number, Number, float]:
        """Let a control step pass. Gives the seconds walked, and the shares of the swings and the stance."""
        now = self.steps * CONTROL_STEP_S
        self.steps += 1
        walking, standing = (forward > 0) & (now >= LEAD_IN_S), self.fade == 0
        self.began = where(standing, now, self.began)
        change = where(walking, where(standing, 1.0, CONTROL_STEP_S), -CONTROL_STEP_S / self.FADE_S)
        self.fade = clip(self.fade + change, 0.0, 1.0)

        walked = now - self.began
        swing = minimum(walked / self.RISE_S, 1.0) * self.fade
        return walked, swing, (1 - cos(pi * min(now / LEAD_IN_S, 1))) / 2

    def pose(self, walked: Number, swing: Number, stance: Number) -> dict[str, Number]:
        s1, s2 = cpg_signals(walked / self.gait.k12)
        return self.table(s1 * swing, s2 * swing, stance)

    def table(self, s1: Number, s2: Number, stance: Number) -> dict[str, Number]:
        """Table XI, with the offsets scaled by `stance`."""
        k = self.gait
        s1, s2 = k.k11 * s1, k.k11 * s2
        s3, s4 = -s1, -s2
        hip, knee, ankle, arm = k.k3 * stance, k.k5 * stance, k.k7 * stance, (k.k10 - k.arm_droop) * stance
        # Corrected, the knees bend in turn, and both arms hang and swing against the leg on their side.
        return {
            "left_hip_roll": k.k1 * s1,
            "right_hip_roll": k.k1 * s1,
            "left_hip_pitch": k.k2 * s2 - hip,
            "right_hip_pitch": k.k2 * s4 - hip,
            "left_knee": k.k4 * maximum(0.0, s1) + knee,
            "right_knee": k.k4 * maximum(0.0, s1 if k.printed else s3) + knee,
            "left_ankle_pitch": k.k6 * s4 - ankle,
            "right_ankle_pitch": k.k6 * s2 - ankle,
            "left_ankle_roll": k.k8 * s3,
            "right_ankle_roll": k.k8 * s3,
            "left_shoulder_pitch": k.k9 * (s2 if k.printed else s4) + arm,
            "right_shoulder_pitch": k.k9 * s4 - arm if k.printed else k.k9 * s2 + arm,
        }


def whole_episodes(gait: SimpleNamespace, commands: Floats) -> dict[str, Floats]:
    """As `Family.whole_episodes`. Only the clock has to go step by step."""
    law = TableXi(gait)
    law.fade = np.zeros(commands.shape[2])
    ticks = [law.tick(forward) for forward in commands[:, 0]]
    return law.pose(*(np.reshape(values, (len(ticks), -1)) for values in zip(*ticks, strict=True)))


def equation_17(k: SimpleNamespace, robot: Robot) -> dict[str, Floats]:
    """The 11 constraints, with the paper's limits or else those of the robot's left side."""
    hip, knee, ankle = k.k11 * k.k2, k.k11 * k.k4, k.k11 * k.k6
    # Each row: how far the joint reaches, the joint, the end of its range, and that limit as printed.
    rows = {
        "hip roll": (k.k11 * k.k1, "hip_roll", "lower", 0.44),
        "hip pitch, backward": (hip - k.k3, "hip_pitch", "upper", 0.52),
        "hip pitch, forward (near end)": (-hip + k.k3, "hip_pitch", "lower", 1.57),
        "hip pitch, forward": (hip + k.k3, "hip_pitch", "lower", 1.57),
        "knee, bent": (knee + k.k5, "knee", "upper", 2.27),
        "knee, straight": (-knee - k.k5, "knee", "lower", 0),
        # As printed, this one has the wrong sign and never binds.
        "ankle pitch, toes down": ((-ankle if k.printed else ankle) - k.k7, "ankle_pitch", "upper", 0.79),
        "ankle pitch, toes up (near end)": (-ankle + k.k7, "ankle_pitch", "lower", 1.22),
        "ankle pitch, toes up": (ankle + k.k7, "ankle_pitch", "lower", 1.22),
        "ankle roll": (k.k11 * k.k8, "ankle_roll", "lower", 0.79),
        "shoulder pitch": (k.k11 * k.k9 + k.k10 - k.arm_droop, "shoulder_pitch", "upper", 2.09),
    }
    constraints = {}
    for name, (reach, role, end, printed) in rows.items():
        if link := robot.roles.get(f"left_{role}"):
            limit = link.motor.upper if end == "upper" else -link.motor.lower
            constraints[name] = reach - (printed if k.printed else limit)
    return constraints


TABLE_XI = Family(
    name="table-xi",
    parameters=PARAMETERS,
    period="k12",
    roles=("hip_roll", "hip_pitch", "knee", "ankle_pitch", "ankle_roll", "shoulder_pitch"),
    law=TableXi,
    constants=lambda _robot, formulation: {"printed": formulation == "printed"},
    constraints=equation_17,
    whole_episodes=whole_episodes,
)
