"""What a controller has told the mock's motors, and the robot and the targets that follow from it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from gait_opt.errors import GaitOptError
from gait_opt.robots.actuators import Servo, WebotsMotor
from gait_opt.robots.robot import Link, Robot
from gait_opt.robots.welding import welded
from gait_opt.webots.mock.robot_nodes import RobotNodes

_SPRING = 0.01  # N m/rad. A torque reaches the physics as the error of a servo that is this soft.
_NO_LIMIT_NM = 1e12


class Motors:
    """A motor asks for gain x (target - angle) as a speed, up to its velocity, unless it is given a torque.

    Commands have Webots' angles, and the physics counts from the pose in which the world was written.
    """

    def __init__(self, body: RobotNodes, warn: Callable[[str], None]) -> None:
        """`warn` hears of each command that is out of range."""
        self._warn, self._gains = warn, dict(body.gains)
        self.reset(body.robot)

    def reset(self, robot: Robot) -> None:
        """As in Webots, only the gains survive. The `robot` has any fields that a supervisor has set."""
        self._robot, self._links = robot, {link.name: link for link in robot.links}
        self._targets = {link.name: link.offset for link in robot.links}
        self._velocities: dict[str, float] = {}
        self._available: dict[str, float] = {}
        self.applied: dict[str, float] = {}
        """The torque (N m) of each motor that was last given one."""
        self._told: set[str] = set()
        self._joints: Sequence[str] = ()  # those that move, once the physics has begun
        self._gain, self._by_torque = WebotsMotor.GAIN, False

    def begin(self) -> tuple[Robot, float]:
        """The robot to simulate until the next reset, and the gain (1/s) that its physics is to have.

        A controller that sets its motors' torques before the first step, as ours do, has named the joints
        that it moves. Webots would hold the others still. Here they are welded, as in our other simulators.
        """
        robot, roles = self._robot, [self._links[joint].role for joint in self._told]
        named = self._told == {*self._available, *self.applied} >= {sole.link for sole in robot.soles}
        if named and all(roles):
            robot = welded(robot, tuple(sorted({role.partition("_")[2] for role in roles if role})))
        self._joints, self._by_torque = robot.joints, bool(self.applied)
        self._gain = WebotsMotor.GAIN if self._by_torque else self._gains[robot.joints[0]]
        return replace(robot, links=tuple(map(self._driven, robot.links))), self._gain

    def _driven(self, link: Link) -> Link:
        motor, losses = link.motor, link.motor.actuator
        if self._by_torque:
            servo = Servo(_SPRING, kv=losses.damping, damping=0, armature=0, friction=losses.friction)
            return replace(link, motor=replace(motor, torque=_NO_LIMIT_NM, actuator=servo))
        # Webots does not add the static friction to a motor's torque, but takes the larger of the two.
        torque = max(self._available.get(link.name, motor.torque), losses.friction)
        return replace(link, motor=replace(motor, torque=torque, actuator=WebotsMotor(losses.damping)))

    def targets(self, angles: Sequence[float]) -> list[float]:
        """From the moving joints' `angles`, the targets (rad) that give each the speed that it asks for."""
        if len(self.applied) != len(self._joints) * self._by_torque:
            raise GaitOptError(
                "the mock supports setTorque only if every joint that moves has a torque, from the first "
                "step after the start or a reset"
            )
        if self._by_torque:
            return [
                angle + self.applied[one] / _SPRING for one, angle in zip(self._joints, angles, strict=True)
            ]
        targets = [self._targets[joint] - self._links[joint].offset for joint in self._joints]
        for index, joint in enumerate(self._joints):
            gain, target = self._gains[joint], targets[index]
            if gain != self._gain or joint in self._velocities or math.isinf(target):
                velocity = self._velocities.get(joint, self._links[joint].motor.speed)
                speed = max(-abs(velocity), min(gain * (target - angles[index]), abs(velocity)))
                targets[index] = angles[index] + (velocity if math.isinf(target) else speed) / self._gain
        return targets

    def set_position(self, joint: str, angle: float) -> None:
        """An infinite angle makes the motor turn at its velocity."""
        self._command(joint)
        self.applied.pop(joint, None)
        motor = self._links[joint].motor
        within = math.isinf(angle) or motor.lower == motor.upper or motor.lower <= angle <= motor.upper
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
        """In N m. It turns the motor's servo off, and acts until the next command."""
        self._command(joint)
        most = self._available.get(joint, self._links[joint].motor.torque)
        self.applied[joint] = self._cut(joint, "torque", torque, -most, most)

    def set_available_torque(self, joint: str, torque: float) -> None:
        """The most that the motor may use, in N m."""
        if self._joints:
            raise GaitOptError(
                "the mock supports setAvailableTorque only at the start, or right after a reset"
            )
        self._told.add(joint)
        self._available[joint] = self._cut(joint, "torque", torque, 0, self._links[joint].motor.torque)

    def _command(self, joint: str) -> None:
        if self._joints and joint not in self._joints:
            raise GaitOptError(
                f"the mock has welded {joint}, since the controller set the other motors' torques before its "
                f"first step. Call setAvailableTorque for {joint} too"
            )
        self._told.add(joint)

    def _cut(self, joint: str, what: str, value: float, least: float, most: float) -> float:
        if not least <= value <= most:
            self._warn(f"a {what} of {joint} was cut to its range, {least:g} to {most:g}")
        return max(least, min(value, most))
