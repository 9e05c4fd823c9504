"""What ODE and Webots cannot express of a robot, and what stands in for it there."""

import warnings

from gait_opt.errors import GaitOptWarning
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.built_in import ROBOTS
from gait_opt.robots.robot import Robot

USUAL_SOFTNESS = 1e-3  # Webots' softCFM, in m/s for each N


def floor_softness(robot: Robot) -> float:
    """The soles' softCFM, in m/s for each N, with which the robot sinks as far as a NAO does in Webots."""
    return float(f"{USUAL_SOFTNESS * ROBOTS['nao'].kg / robot.kg:.3g}")


def stand_ins(robot: Robot, *, in_webots: bool) -> list[str]:
    """A sentence for each figure of the robot that ODE, or else Webots, replaces or leaves out."""
    engine, actuators = "Webots" if in_webots else "ODE", [link.motor.actuator for link in robot.links]
    notes = []
    if any(isinstance(one, Servo) and one.armature for one in actuators):
        notes.append(f"{engine} has no armature, so a damper and a torque on each joint stand in for it")
    if in_webots and any(isinstance(one, WebotsMotor) and one.friction for one in actuators):
        notes.append("Webots ignores dry friction under its own motors, so it is taken off their torque")
    if robot.contact:
        turning = robot.contact.twisting_m or robot.contact.rolling_m
        lost = ", and no friction against twisting or rolling" * bool(turning)
        notes.append(f"in {engine} the soles have Webots' contact in place of the model's own{lost}")
    return notes


class StandInNotes:
    """Warns of each stand-in once, however many episodes a simulator plays."""

    def __init__(self, *, in_webots: bool) -> None:
        self._in_webots, self._told = in_webots, set[str]()

    def tell(self, robot: Robot) -> None:
        for note in stand_ins(robot, in_webots=self._in_webots):
            if note not in self._told:
                self._told.add(note)
                warnings.warn(note, GaitOptWarning, stacklevel=3)
