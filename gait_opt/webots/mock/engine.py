"""The mock's physics: one robot in ODE, or else in MuJoCo, and what its motors have been told."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import Any

import numpy as np

from gait_opt.errors import GaitOptError
from gait_opt.robots.kinematics import welded
from gait_opt.robots.robot import Link, Robot, Servo, WebotsMotor
from gait_opt.simulators.control_loop import Physics
from gait_opt.simulators.recording import start_pose
from gait_opt.simulators.world import World

_ONLY = np.zeros(1, dtype=np.intp)


_SPRING = 0.01  # N m/rad. A torque reaches the physics as the error of a servo that is this soft.
_NO_LIMIT_NM = 1e12


def engine_name() -> str:
    """Name the engine that the mock takes on this machine: `ODE` or `MuJoCo`."""
    return "ODE" if find_spec("panda3d") else "MuJoCo"


class Engine:
    """A robot that starts upright at the zero pose, above the origin. Its physics begins at its first step.

    A motor asks for gain x (target - angle) as a speed, up to its velocity, unless it is given a torque.
    Commands have Webots' angles, and the physics counts from the pose in which the world was written.
    """

    def __init__(self, robot: Robot, gains: dict[str, float], warn: Callable[[str], None]) -> None:
        """`gains` (1/s) outlive it, as they outlive a reset. `warn` hears of each command out of range."""
        self._robot, self._gains, self._warn = robot, gains, warn
        self._links = {link.name: link for link in robot.links}
        self._targets = dict.fromkeys(robot.joints, 0.0)
        self._velocities: dict[str, float] = {}
        self._available: dict[str, float] = {}
        self._applied: dict[str, float] = {}  # the torque of each motor that was last given one
        self._told: set[str] = set()
        self._joints: Sequence[str] = ()  # those that move, once the physics has begun
        self._physics: Physics | None = None
        self._ode: Any = None  # the physics again, if that is ODE

    @property
    def has_begun(self) -> bool:
        return self._physics is not None

    def begin(self, world: World, softness: float) -> None:
        """Build the physics. `softness` is the soles' softCFM, which only ODE has.

        A controller that sets its motors' torques before the first step, as ours do, has named the joints
        that it moves. Webots would hold the others still. Here they are welded, as in our other simulators.
        """
        robot, roles = self._robot, [self._links[joint].role for joint in self._told]
        named = self._told == {*self._available, *self._applied} >= {sole.link for sole in robot.soles}
        if named and all(roles) and len(roles) < len(robot.links):
            robot = welded(robot, tuple(sorted({role.partition("_")[2] for role in roles if role})))
        self._joints, self._by_torque = robot.joints, bool(self._applied)
        self._gain = WebotsMotor.GAIN if self._by_torque else self._gains[robot.joints[0]]
        robot = replace(robot, links=tuple(map(self._driven, robot.links)))
        world = replace(world, servo_gain=self._gain)
        if engine_name() == "ODE":
            from gait_opt.simulators.ode import OdePhysics

            self._physics = self._ode = OdePhysics(robot, world, softness=softness)
        else:
            from gait_opt.simulators.mujoco.physics import MujocoPhysics

            self._physics = MujocoPhysics(robot, [world], torques=True)

    def _driven(self, link: Link) -> Link:
        motor, losses = link.motor, link.motor.actuator
        if self._by_torque:
            servo = Servo(_SPRING, kv=losses.damping, damping=0, armature=0, friction=losses.friction)
            return replace(link, motor=replace(motor, torque=_NO_LIMIT_NM, actuator=servo))
        # Webots does not add the static friction to a motor's torque, but takes the larger of the two.
        torque = max(self._available.get(link.name, motor.torque), losses.friction)
        return replace(link, motor=replace(motor, torque=torque, actuator=WebotsMotor(losses.damping)))

    def close(self) -> None:
        if self._ode:
            self._ode.close()

    def step(self, push: Sequence[float], *, torques: bool) -> None:
        """Let one step pass, under a level `push` (x and y, in N) on the torso. Measuring `torques` costs."""
        assert self._physics
        if self._ode:
            self._ode.measures_torques = torques
        self._physics.advance(_ONLY, np.array([self._physics_targets()]), np.array([push]), 1)

    def _physics_targets(self) -> list[float]:
        """The physics has one gain and no velocities. These targets (rad) give each joint its own speed."""
        if len(self._applied) != (len(self._joints) if self._by_torque else 0):
            raise GaitOptError(
                "the mock supports setTorque only if every joint that moves has a torque, from the first "
                "step after the start or a reset"
            )
        if self._by_torque:
            return [angle + self._applied[joint] / _SPRING for joint, angle in self.angles().items()]
        targets = [self._targets[joint] for joint in self._joints]
        if not self._velocities and {self._gains[joint] for joint in self._joints} == {self._gain}:
            return targets
        for index, (joint, angle) in enumerate(self.angles().items()):
            velocity = self._velocities.get(joint, self._links[joint].motor.speed)
            speed = max(-abs(velocity), min(self._gains[joint] * (targets[index] - angle), abs(velocity)))
            targets[index] = angle + (velocity if math.isinf(targets[index]) else speed) / self._gain
        return targets

    def pose(self) -> list[float]:
        """The torso's position (m) and quaternion (w, x, y, z)."""
        return list((self._physics.poses()[0] if self._physics else start_pose(self._robot)).tolist())

    def spin(self) -> list[float]:
        """The torso's angular velocity in its own frame, in rad/s."""
        return list(self._physics.inertial()[1][0].tolist()) if self._physics else [0.0] * 3

    def angles(self) -> dict[str, float]:
        """The angle (rad) of each joint that moves."""
        return (
            dict(zip(self._joints, self._physics.angles()[0].tolist(), strict=True)) if self._physics else {}
        )

    def torques(self) -> dict[str, float]:
        """The torque (N m) that each motor used in the last step. Webots leaves out one that was set."""
        if not self._physics or self._by_torque:
            return {}
        return dict(zip(self._joints, self._physics.torques()[0].tolist(), strict=True))

    def set_position(self, joint: str, angle: float) -> None:
        """Set the target, in rad. An infinite one makes the motor turn at its velocity."""
        self._command(joint)
        self._applied.pop(joint, None)
        link = self._links[joint]
        if math.isinf(angle):
            self._velocities.setdefault(joint, link.motor.speed)
        elif not link.motor.lower <= angle <= link.motor.upper and link.motor.lower != link.motor.upper:
            angle = self._cut(joint, "position", angle, link.motor.lower, link.motor.upper)
        self._targets[joint] = angle - link.offset

    def set_velocity(self, joint: str, velocity: float) -> None:
        """Set the most speed, in rad/s."""
        most = self._links[joint].motor.speed
        self._velocities[joint] = self._cut(joint, "velocity", velocity, -most, most)

    def set_gain(self, joint: str, gain: float) -> None:
        """Set the P of the motor's control, in 1/s."""
        self._gains[joint] = gain

    def set_torque(self, joint: str, torque: float) -> None:
        """Turn the motor's servo off, and apply a torque (N m) until the next command."""
        self._command(joint)
        most = self._available.get(joint, self._links[joint].motor.torque)
        self._applied[joint] = self._cut(joint, "torque", torque, -most, most)

    def set_available_torque(self, joint: str, torque: float) -> None:
        """Set the most that the motor may use, in N m."""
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
