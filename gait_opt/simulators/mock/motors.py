"""What a controller has told the mock's motors, and the robot and the targets that follow from it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from gait_opt.errors import GaitOptError
from gait_opt.robots.actuators import WebotsMotor
from gait_opt.robots.robot import Robot
from gait_opt.robots.welding import welded


class Motors:
    """A motor asks for gain x (target - angle) as a speed, up to its velocity. `warn` hears of excesses."""

    def __init__(self, robot: Robot, warn: Callable[[str], None]) -> None:
        self._robot, self._warn = robot, warn
        self._links = {link.name: link for link in robot.links}
        self._gains = dict.fromkeys(robot.joints, WebotsMotor.GAIN)
        self.reset()

    def reset(self) -> None:
        """As in Webots, only the gains survive."""
        self._targets = dict.fromkeys(self._links, 0.0)
        self._velocities: dict[str, float] = {}
        self._torques: dict[str, float] = {}
        self._told: set[str] = set()
        self._joints: Sequence[str] = ()  # those that move, once the physics has begun
        self._gain = WebotsMotor.GAIN

    def begin(self) -> tuple[Robot, float]:
        """The robot to simulate until the next reset, and the gain (1/s) that its physics is to have.

        A controller that sets its motors' torques before the first step, as ours do, has named the joints
        that it moves. Webots would hold the others still. Here they are welded, as in our other simulators.
        """
        robot, roles = self._robot, [self._links[joint].role for joint in self._told]
        if self._told and self._told == self._torques.keys() and all(roles):
            robot = welded(robot, tuple(sorted({role.partition("_")[2] for role in roles if role})))
        links = [
            replace(link, motor=replace(link.motor, torque=self._torques.get(link.name, link.motor.torque)))
            for link in robot.links
        ]
        self._joints, self._gain = robot.joints, self._gains[robot.joints[0]]
        return replace(robot, links=tuple(links)), self._gain

    def targets(self, angles: Sequence[float]) -> list[float]:
        """From the moving joints' `angles`, the targets (rad) that give each the speed that it asks for."""
        targets = [self._targets[joint] for joint in self._joints]
        for index, joint in enumerate(self._joints):
            gain, target = self._gains[joint], targets[index]
            if gain != self._gain or joint in self._velocities or math.isinf(target):
                velocity = self._velocities.get(joint, self._links[joint].motor.speed)
                speed = max(-abs(velocity), min(gain * (target - angles[index]), abs(velocity)))
                targets[index] = angles[index] + (velocity if math.isinf(target) else speed) / self._gain
        return targets

    def set_position(self, joint: str, angle: float) -> None:
        """An infinite angle makes the motor turn at its velocity."""
        if self._joints and joint not in self._joints:
            raise GaitOptError(
                f"the mock has welded {joint}, since the controller set the other motors' torques before its "
                f"first step. Call setAvailableTorque for {joint} too"
            )
        motor = self._links[joint].motor
        self._told.add(joint)
        within = math.isinf(angle) or motor.lower <= angle <= motor.upper
        self._targets[joint] = (
            angle if within else self._cut(joint, "position", angle, motor.lower, motor.upper)
        )

    def set_velocity(self, joint: str, velocity: float) -> None:
        """In rad/s."""
        most = self._links[joint].motor.speed
        self._velocities[joint] = self._cut(joint, "velocity", velocity, -most, most)

    def set_gain(self, joint: str, gain: float) -> None:
        """In 1/s."""
        self._gains[joint] = gain

    def set_torque(self, joint: str, torque: float) -> None:
        """The most that the motor may use, in N m."""
        if self._joints:
            raise GaitOptError(
                "the mock supports setAvailableTorque only at the start, or right after a reset"
            )
        self._told.add(joint)
        self._torques[joint] = self._cut(joint, "torque", torque, 0, self._links[joint].motor.torque)

    def _cut(self, joint: str, what: str, value: float, least: float, most: float) -> float:
        if not least <= value <= most:
            self._warn(f"a {what} of {joint} was cut to its range, {least:g} to {most:g}")
        return max(least, min(value, most))
