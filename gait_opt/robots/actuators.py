"""The models of an actuator: how a joint's target becomes a torque."""

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class WebotsMotor:
    """A motor whose speed is a gain times its error, up to its top speed. It is rigid up to its torque.

    Its joint's `damping` (N m s/rad) and dry `friction` (N m) use up some of that torque.
    """

    damping: float = 0.0
    friction: float = 0.0
    GAIN: ClassVar[float] = 10.0
    """The speed that it asks for per unit of error, in 1/s."""
    takes_gains: ClassVar[bool] = False

    @property
    def lag_s(self) -> float:
        """The time by which the joint follows its target."""
        return 1 / self.GAIN


@dataclass(frozen=True)
class Servo:
    """A torque of `kp` (N m/rad) times the error, less `kv` (N m s/rad) times the speed, up to a limit.

    Its joint has `damping` (N m s/rad), the rotor's inertia `armature` (kg m^2) and dry `friction` (N m).
    """

    kp: float
    kv: float
    damping: float
    armature: float
    friction: float
    assumed: bool = False
    """Whether the motor takes a torque, so that kp and kv are ours and not the robot's."""
    no_load_speed: float = 0.0
    """The limit falls in a line with the speed, to nothing at this one (rad/s). With 0 it does not fall."""
    takes_gains: ClassVar[bool] = True
    """Whether a gait may choose its kp and kv."""

    @property
    def lag_s(self) -> float:
        """The time by which the joint follows its target."""
        return (self.kv + self.damping) / self.kp


Actuator = Servo | WebotsMotor
