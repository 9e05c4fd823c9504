"""What ODE and Webots cannot express of a robot, and what stands in for it there."""

import warnings

import numpy as np

from gait_opt.arrays import Floats, significant
from gait_opt.errors import GaitOptWarning
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot, Servo, WebotsMotor
from gait_opt.simulators.world import World

USUAL_SOFTNESS = 1e-3  # Webots' softCFM, in m/s for each N


def floor_softness(robot: Robot) -> float:
    """The soles' softCFM, in m/s for each N, with which the robot sinks as far as a NAO does in Webots."""
    return significant(USUAL_SOFTNESS * ROBOTS["nao"].kg / robot.kg, 3)


def approximations(robot: Robot, *, in_webots: bool) -> list[str]:
    """A sentence for each figure of the robot that ODE, or else Webots, replaces or leaves out."""
    engine, actuators = "Webots" if in_webots else "ODE", [link.motor.actuator for link in robot.links]
    notes = []
    if any(isinstance(one, Servo) and one.armature for one in actuators):
        notes.append(f"{engine} has no armature, so a damper and a torque on each joint stand in for it")
    if in_webots and any(isinstance(one, WebotsMotor) and one.friction for one in actuators):
        notes.append("Webots ignores dry friction under its own motors, so it is taken off their torque")
    if robot.contact:
        turning = robot.contact.twisting_m or robot.contact.rolling_m
        lost = ", and no friction against twisting or rolling" if turning else ""
        notes.append(f"in {engine} the soles have Webots' contact in place of the model's own{lost}")
    if any(sole.corners for sole in robot.soles):
        notes.append(f"in {engine} the soles are rectangles, and not of the model's own outline")
    return notes


class ApproximationWarnings:
    """Warns of each approximation once, however many episodes a simulator plays."""

    def __init__(self, *, in_webots: bool) -> None:
        self._in_webots, self._told = in_webots, set[str]()

    def tell(self, robot: Robot) -> None:
        for note in approximations(robot, in_webots=self._in_webots):
            if note not in self._told:
                self._told.add(note)
                warnings.warn(note, GaitOptWarning, stacklevel=3)


_STEADYING = 0.6  # of a spring's kp x dt, or of a limit's slope. With under half, a light link would shake.


class ServoTorques:
    """The servos of one robot. Every array has shape (joints,), in rad, rad/s or N m."""

    def __init__(self, robot: Robot, world: World, gains: Floats | None) -> None:
        """`gains` are the kp and kv that a gait chose, shape (1, joints, 2). NaN leaves a servo its own."""
        kp, kv, damping, armature = map(robot.actuators, ("kp", "kv", "damping", "armature"))
        if gains is not None:
            kp, kv = np.where(np.isnan(gains[0].T), (kp, kv), gains[0].T)
        no_load_speed = np.array([speed or np.inf for speed in robot.actuators("no_load_speed")])
        self._kp = kp * world.servo_gain / WebotsMotor.GAIN
        self._kv = np.maximum(kv, _STEADYING * self._kp * world.step_s - damping)
        self._limits, self._slack = robot.motors("torque"), robot.motors("backlash") / 2
        self._fading = self._limits / no_load_speed
        self._cancelled = np.maximum(self._kv + armature / world.step_s, _STEADYING * self._fading - damping)
        self.dampers: Floats = self._cancelled + damping
        """The constant of each joint's damper, in N m s/rad."""

    def torques(self, errors: Floats, speeds: Floats) -> Floats:
        """What to apply beside the dampers in the next step, given the targets less the angles."""
        lost = self._fading * speeds
        wanted = self._kp * (errors - errors.clip(-self._slack, self._slack)) - self._kv * speeds
        allowed = wanted.clip(-self._limits - lost, self._limits - lost).clip(-self._limits, self._limits)
        self._at_no_speed = allowed + self._kv * speeds
        return np.asarray(allowed + self._cancelled * speeds)

    def used(self, speeds: Floats) -> Floats:
        """The servos' own torques in the step that has ended with these `speeds`."""
        return np.asarray((self._at_no_speed - self._kv * speeds).clip(-self._limits, self._limits))
