"""Actuators in MuJoCo, as friction clutches on a driven shaft.

A Webots motor asks for gain x (target - angle) as a speed, up to its top speed. ODE enforces that speed as
a constraint, with at most the motor's torque. So it is rigid below that limit and slips at it, like a
friction clutch on a driven shaft, and MuJoCo's dry friction is the same kind of constraint.

One shaft, too heavy to slow, slides at 1 m/s. A tendon ties each joint to it, and the tendon's dry friction
is the clutch. The shaft's coefficient in the tendon is minus the wanted speed, so the tendon is still when
the joint turns at that speed. Each model of an actuator is a way to drive these clutches.
"""

from collections.abc import Sequence

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.arrays import Floats
from gait_opt.robots.robot import Actuator, Robot, Servo, WebotsMotor
from gait_opt.simulators.world import World

_SHAFT, _SHAFT_KG = "gait-opt shaft", 1e9
GRIP = 0.999  # the clutches' impedance: 1 would be rigid
_SOFTEST = 0.002  # their impedance for a servo with no damping of its own


def add_shaft(spec: mujoco.MjSpec) -> None:
    """Add the shaft, whose joint comes last in `qpos`."""
    # MuJoCo scales its tolerance by the mean inertia, which now includes the shaft.
    spec.option.tolerance = 0.01 / _SHAFT_KG
    shaft = spec.worldbody.add_body(explicitinertial=True, mass=_SHAFT_KG, inertia=(1, 1, 1))
    slide = shaft.add_joint(name=_SHAFT, type=mujoco.mjtJoint.mjJNT_SLIDE, axis=(1, 0, 0))
    slide.limited, slide.stiffness[:] = False, 0  # whatever a maker's model has as its defaults


def add_clutch(spec: mujoco.MjSpec, joint: str, torque: float, sign: int = 1) -> mujoco.MjsTendon:
    """Tie a joint, whose angle counts with this `sign`, to the shaft. It slips at `torque` (N m)."""
    clutch = spec.add_tendon(frictionloss=torque)
    clutch.wrap_joint(joint, sign)
    clutch.wrap_joint(_SHAFT, -1)
    clutch.solref_friction = (0, -1 / spec.option.timestep)  # All slip is to end within a step.
    clutch.solimp_friction[:2] = GRIP
    return clutch


class Clutches:
    """The clutches of a batch that was just reset, as stiff as they can be. Arrays are (robots, joints)."""

    @classmethod
    def add_to(cls, spec: mujoco.MjSpec, robot: Robot) -> None:
        """Add the shaft, and a clutch for each of the robot's joints."""
        spec.option.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_EULERDAMP)
        add_shaft(spec)
        for index, link in enumerate(robot.links):
            joint, actuator = spec.joint(f"joint {index}"), link.motor.actuator
            joint.damping[0], joint.frictionloss = actuator.damping, actuator.friction
            # MuJoCo's own implicit damping comes after the clutches, and undoes them. This they can see.
            joint.armature = actuator.damping * spec.option.timestep
            add_clutch(spec, joint.name, link.motor.torque)

    def __init__(self, batch: Batch, robot: Robot, worlds: Sequence[World], gains: Floats | None) -> None:
        """`gains` are the kp and kv that each gait chose, shape (robots, joints, 2), if any."""
        self._step_s, self._limits = worlds[0].step_s, robot.motors("torque")
        self._slack = robot.motors("backlash") / 2 if robot.motors("backlash").any() else None
        batch.bind("qvel")[:, -1] = 1
        self._angles, self._speeds = batch.bind("qpos")[:, 7:-1], batch.bind("qvel")[:, 6:-1]
        self._coefficients = batch.expand("wrap_prm")[:, 1::2]
        self._gains = np.repeat([[world.servo_gain] for world in worlds], len(robot.links), axis=1)
        self._wanted = np.zeros(self._gains.shape)
        # A soft constraint slips in proportion to its force.
        self._inertias = 1 / (batch.expand("tendon_invweight0") * self._step_s)
        self._torque_per_slip = GRIP / (1 - GRIP) * self._inertias

    def drive(self, targets: Floats) -> None:
        """Aim at `targets` (rad) for the next physics step."""
        self._turn(self._gains * self._errors(targets))

    def torques(self) -> Floats:
        """The torques of the last physics step, in N m."""
        torques = self._torque_per_slip * (self._wanted - self._speeds)
        return np.asarray(np.minimum(np.maximum(torques, -self._limits), self._limits))

    def _errors(self, targets: Floats) -> Floats:
        """What each motor feels of its joint's distance from `targets` (rad): nothing within its play."""
        errors: Floats = targets - self._angles
        return errors if self._slack is None else np.asarray(errors - errors.clip(-self._slack, self._slack))

    def _turn(self, speeds: Floats) -> None:
        self._wanted = speeds
        np.negative(speeds, out=self._coefficients)


class WebotsMotors(Clutches):
    """Webots' motors, exactly: rigid clutches, asked for no more than the top speed, at each world's gain."""

    @classmethod
    def add_to(cls, spec: mujoco.MjSpec, robot: Robot) -> None:
        super().add_to(spec, robot)
        for index, clutch in enumerate(spec.tendons):  # With no armature, softer friction would hardly act.
            joint = spec.joint(f"joint {index}")
            joint.solref_friction, joint.solimp_friction = clutch.solref_friction, clutch.solimp_friction
        if not robot.actuators("damping").any():
            spec.option.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_DAMPER)

    def __init__(self, batch: Batch, robot: Robot, worlds: Sequence[World], gains: Floats | None) -> None:
        super().__init__(batch, robot, worlds, gains)
        self._fastest = np.tile(robot.motors("speed"), (len(worlds), 1))
        self._slowest, self._guess = -self._fastest, batch.bind("qacc_warmstart")

    def drive(self, targets: Floats) -> None:
        self._turn(np.minimum(np.maximum(self._gains * self._errors(targets), self._slowest), self._fastest))
        # Guessing that no clutch slips more than halves the solver's iterations.
        self._guess[:, :6] = 0
        self._guess[:, 6:-1] = (self._wanted - self._speeds) / self._step_s


class Servos(Clutches):
    """Position servos, as soft clutches whose torque is their slip times a damping c.

    Asking for the speed kp / c x (target - angle) gives kp x (target - angle) - c x speed, up to the limit.
    Unlike MuJoCo's own position actuator, that is stable at any step, however stiff the servo or light the
    link. Each world's `servo_gain` scales kp, by a tenth of it.
    """

    @classmethod
    def add_to(cls, spec: mujoco.MjSpec, robot: Robot) -> None:
        super().add_to(spec, robot)
        for index, armature in enumerate(robot.actuators("armature")):
            spec.joint(f"joint {index}").armature += armature

    def __init__(self, batch: Batch, robot: Robot, worlds: Sequence[World], gains: Floats | None) -> None:
        super().__init__(batch, robot, worlds, gains)
        own = np.column_stack([robot.actuators("kp"), robot.actuators("kv")])
        kp, kv = np.moveaxis(own if gains is None else np.where(np.isnan(gains), own, gains), -1, 0)
        kp = kp * self._gains / WebotsMotor.GAIN
        no_load = np.array([speed or np.inf for speed in robot.actuators("no_load_speed")])
        self._fading = self._limits / no_load if np.isfinite(no_load).any() else None  # N m s/rad
        # A spring, and a limit that fades, are sampled once a step. They need this much damping to be stable.
        steadying = np.maximum(0.6 * kp * self._step_s, 0.6 * self._limits / no_load - self._inertias)
        wanted = np.maximum(kv, steadying - robot.actuators("damping"))
        softest = _SOFTEST * min(self._step_s / World.step_s, 1)  # So a finer step adds no more damping.
        self._torque_per_slip = wanted.clip(softest * self._inertias, self._torque_per_slip)
        grip = self._torque_per_slip / (self._torque_per_slip + self._inertias)
        batch.expand("tendon_solimp_fri")[:, :, :2] = grip[:, :, None]
        # MuJoCo divides a constraint's damping by its impedance.
        batch.expand("tendon_solref_fri")[:, :, 1] = -grip / self._step_s
        self._gains = kp / self._torque_per_slip

    def drive(self, targets: Floats) -> None:
        wanted = self._gains * self._errors(targets)
        if self._fading is not None:  # So much slip gives the torque that a DC motor has left at its speed.
            lost = self._fading * self._speeds
            least = self._speeds + (-self._limits - lost) / self._torque_per_slip
            most = self._speeds + (self._limits - lost) / self._torque_per_slip
            wanted = np.minimum(np.maximum(wanted, least), most)
        self._turn(wanted)


ACTUATORS: dict[type[Actuator], type[Clutches]] = {WebotsMotor: WebotsMotors, Servo: Servos}
"""How MuJoCo simulates each model of an actuator. A new one is an entry in this table."""
