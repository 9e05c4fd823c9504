"""The conditions of one episode. The defaults are the plain world."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.gaits.episode import steps_in
from gait_opt.robots.actuators import WebotsMotor
from gait_opt.simulators.terrain import Terrain

PUSH_S = 0.1


@dataclass(frozen=True)
class Push:
    """A level force (N, world frame) on the torso's centre of mass, for `PUSH_S` from `time_s`."""

    time_s: float
    forward: float
    left: float


@dataclass(frozen=True)
class World:
    """A floor, a robot and its disturbances. A simulator varies what it can, and its docstring says what."""

    step_s: float = 0.01
    """The physics step. It divides the control period."""
    friction: float = 1.0
    bounce: float = 0.0
    servo_gain: float = WebotsMotor.GAIN
    """1/s. A motor asks for this times its error as a speed, up to its top speed and its torque."""
    hardness: float = 0.97
    """In MuJoCo: the impedance of the soles' contacts, up to 1. This value comes closest to ODE's floor."""
    torso_mass_scale: float = 1.0
    """Scales the mass, not the inertia, of the torso's rigid body, which includes the head."""
    torso_shift: Vector = (0.0, 0.0, 0.0)
    """m. Moves that body's centre of mass."""
    pushes: tuple[Push, ...] = ()
    sensor_delay_s: float = 0.02
    """A reading is at least this old when the controller gets it."""
    noise_seed: int | None = None
    """Of the sensors' noise. None is no noise."""
    terrain: Terrain = field(default_factory=Terrain)

    def pushed_by(self, share: float) -> Self:
        """This world with that `share` of each push's force."""
        pushes = (Push(push.time_s, share * push.forward, share * push.left) for push in self.pushes)
        return replace(self, pushes=tuple(pushes))


def push_forces(pushes: Sequence[Push], period_s: float, first: int, count: int) -> Floats:
    """The force on the torso in `count` control periods from the sample `first`. Shape (count, 2), in N.

    A push takes whole periods, and has the same impulse however long those are.
    """
    forces, steps = np.zeros((count, 2)), steps_in(PUSH_S, period_s)
    scale = PUSH_S / (steps * period_s)
    for push in pushes:
        begin = steps_in(push.time_s, period_s) - first
        forces[max(begin, 0) : max(begin + steps, 0)] += scale * push.forward, scale * push.left
    return forces
