"""The robot of a running Webots, driven as a supervisor from inside a controller process."""

import warnings
from collections.abc import Sequence
from typing import Any, Literal, NoReturn

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats, Integers
from gait_opt.errors import GaitOptError, GaitOptWarning
from gait_opt.gaits.controller import Controller
from gait_opt.gaits.law import Sense
from gait_opt.robots.actuators import Servo
from gait_opt.robots.robot import Robot, motor_name
from gait_opt.simulators.control_loop import one_by_one, record
from gait_opt.simulators.recording import CHANNELS, Recording, start_pose
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.stand_ins import ServoTorques
from gait_opt.simulators.world import World
from gait_opt.webots.nodes import (
    FOOT_CONTACT,
    GYRO,
    INERTIAL_UNIT,
    build_of,
    definition,
)
from gait_opt.webots.worlds import is_in_webots

_START_TOLERANCE = 0.005  # in m, in radians and in a quaternion's components

_RENEW = "delete the world file, and `gait-opt init` writes it anew"
_OTHER_ROBOT = "For a world that holds the gait's robot, run `gait-opt init CONFIG DIR --robot FILE`"
_NO_SENSORS = (
    f"this gait needs an inertial unit and a gyro, which this world's robot lacks. Either {_RENEW}, or, for "
    f"a NAO, add this line inside the file's Nao {{ }} and reload:\n"
    f'bodySlot [ InertialUnit {{ name "{INERTIAL_UNIT}" }} Gyro {{ name "{GYRO}" }} ]'
)


class WebotsQuitError(Exception):
    """Webots is ending this controller, which has a second left and must not step again.

    It is no failure, so it is no `GaitOptError`, which callers catch and reword.
    """


class Joints:
    """Joints that Webots' own motors take to their targets."""

    def __init__(self, robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any]) -> None:
        self._robot, self._world, self._motors, self._sensors = robot, world, motors, sensors
        self._signs, self._offsets = np.array([(link.sign, link.offset) for link in robot.links]).T
        self._slack = robot.motors("backlash") / 2
        # One of the NAO's ranges is narrower in its PROTO, and Webots logs every target beyond it.
        ranges = np.array([(one.getMinPosition(), one.getMaxPosition()) for one in motors])
        ranges[ranges[:, 0] == ranges[:, 1]] = -np.inf, np.inf  # Equal ends are no limit.
        self._ranges = ranges.T
        self.targets: Floats | None = None
        """In rad. With none, the motors are left alone."""

    def fields(self) -> list[tuple[float, float]]:
        """The dampingConstant (N m s/rad) and the maxTorque (N m) that each joint needs."""
        return [(link.motor.actuator.damping, link.motor.torque) for link in self._robot.links]

    def begin(self) -> None:
        """Set what a reset has wiped."""
        for motor, link in zip(self._motors, self._robot.links, strict=True):
            motor.setControlPID(self._world.servo_gain, 0.0, 0.0)
            # Webots ignores staticFriction under a motor that holds a position.
            motor.setAvailableTorque(max(link.motor.torque - link.motor.actuator.friction, 0.0))

    def drive(self) -> None:
        """Command the next physics step."""
        if (targets := self.targets) is None:
            return
        if self._slack.any():
            targets = targets - np.nan_to_num(targets - self.angles()).clip(-self._slack, self._slack)
        else:
            self.targets = None  # A motor keeps its target.
        own = (self._offsets + self._signs * targets).clip(*self._ranges)
        for motor, angle in zip(self._motors, own.tolist(), strict=True):
            motor.setPosition(angle)

    def angles(self) -> Floats:
        """In rad."""
        own = np.array([sensor.getValue() for sensor in self._sensors])
        return np.asarray(self._signs * (own - self._offsets))

    def torques(self) -> Floats:
        """What the motors used in the last physics step, in N m."""
        return np.asarray(self._signs * [motor.getTorqueFeedback() for motor in self._motors])


class WebotsRobot:
    """The `Simulator` and the `Physics` of the world that started this process. Make one at most.

    It applies all of a `World` but the torso's mass and centre, which the NAO's PROTO does not expose. A
    push acts on the torso's centre of mass, since Webots' Python API cannot place a force up to R2025a.
    """

    def __init__(self) -> None:
        import controller as library

        self.supervisor = library.Supervisor()
        self.is_mock = bool(getattr(library, "IS_MOCK", False))
        self.simulator: Literal["webots", "mock"] = "mock" if self.is_mock else "webots"
        self.title = "the mock" if self.is_mock else "Webots"
        """What to call the simulator in a sentence."""
        self.step_ms = round(self.supervisor.getBasicTimeStep())
        self._joints: Joints | None = None  # during an episode
        self._other_builds: set[str] = set()

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return one_by_one(self._play_episode, controller, worlds, channels)

    def close(self) -> None:
        """Webots owns this process, so there is nothing to release."""

    def _play_episode(self, controller: Controller, world: World, channels: Sequence[str]) -> Recording:
        self.reset(controller.robot, world, controller.senses, controller.gains)
        return record(self, controller, [world], channels)

    def reset(self, robot: Robot, world: World, senses: Sequence[Sense], gains: Floats | None = None) -> None:
        """Stand the robot at its start, in the conditions of `world`, to drive the joints of `robot`.

        The world must have the sensors for what the gait `senses`. `gains` are those of its controller.
        """
        if not self.supervisor.getSupervisor():
            raise GaitOptError("the robot is not a supervisor: set its `supervisor` field to TRUE")
        if self.supervisor.getBasicTimeStep() != round(world.step_s * 1000, 6):
            raise GaitOptError(
                f"the config's physics step is {world.step_s * 1000:g} ms and the Webots world's is "
                f"{self.supervisor.getBasicTimeStep():g} ms: change WorldInfo.basicTimeStep, save and reload"
            )
        self._torso = self.supervisor.getSelf()
        motors = [self._device(motor_name(joint)) for joint in robot.joints]
        sensors = [motor.getPositionSensor() for motor in motors]
        if None in sensors:
            self._blame_the_world(f"a joint of this world's robot has no position sensor: {_RENEW}")
        inertial = (INERTIAL_UNIT, GYRO) if set(senses) - {"angles"} else ()
        self._inertial = [self._device(name, _NO_SENSORS) for name in inertial]
        self._joints, joints = None, joints_of(robot, world, motors, sensors, gains)
        for motor in motors:
            motor.enableTorqueFeedback(self.step_ms)
        for sensor in sensors + self._inertial:
            sensor.enable(self.step_ms)
        # A reset happens at the end of the next step. It wipes all that the motors were told, but no field.
        self.supervisor.simulationReset()
        self._fit(robot, joints)
        self.step()
        self._check_start(start_pose(robot), joints.angles())
        self._field(FOOT_CONTACT, "coulombFriction").setMFFloat(0, float(world.friction))
        self._field(FOOT_CONTACT, "bounce").setSFFloat(float(world.bounce))  # Webots ignores an int here.
        joints.begin()
        self._joints = joints

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        assert self._joints
        self._joints.targets, self._torques = targets[0], []
        for _ in range(steps):
            if pushes.any():
                self._torso.addForce([*pushes[0].tolist(), 0.0], False)  # It lasts one physics step.
            self.step()
            self._torques.append(self._joints.torques())

    def step(self) -> None:
        """One physics step, in which the joints keep to their last targets. In a pause, this waits."""
        if self._joints:
            self._joints.drive()
        if self.supervisor.step(self.step_ms) == -1:
            raise WebotsQuitError("Webots was closed")

    def show(self, caption: str) -> None:
        """Write `caption` over the 3D view, until the next one."""
        self.supervisor.setLabel(0, caption, 0.02, 0.72, 0.07, 0x101820, 0.0, "Arial")

    def _fit(self, robot: Robot, joints: Joints) -> None:
        """Give a robot that we wrote the fields for this episode. The NAO's PROTO hides them."""
        if is_in_webots(robot):
            return
        for joint, (damping, torque) in zip(robot.joints, joints.fields(), strict=True):
            self._field(definition("HINGE", joint), "dampingConstant").setSFFloat(float(damping))
            self._field(definition("MOTOR", joint), "maxTorque").setSFFloat(float(torque))
        build = self.supervisor.getCustomData()
        if build_of(robot) not in (build, *self._other_builds):
            self._other_builds.add(build_of(robot))
            note = f"the gait's robot has {build_of(robot)}, but the one that walks here has {build}"
            warnings.warn(f"{note}. {_OTHER_ROBOT}", GaitOptWarning, stacklevel=2)

    def _field(self, name: str, field: str) -> Any:
        """A field of the node with this DEF name."""
        node = self.supervisor.getFromDef(name)
        if (found := node and node.getField(field)) is None:
            fix = f"To mend it, {_RENEW}" if name == FOOT_CONTACT else _OTHER_ROBOT
            self._blame_the_world(f"the Webots world has no DEF {name} with a {field}. {fix}")
        return found

    def _check_start(self, start: Floats, angles: Floats) -> None:
        pose = self.poses()[0]
        if not (np.abs([*(pose - start), *angles]) <= _START_TOLERANCE).all():
            self._blame_the_world(
                f"after a reset the robot is at {pose[:3].round(3).tolist()}, not upright at the zero pose "
                f"at {start[:3].round(3).tolist()}. Was the world saved after the robot had moved, or is it "
                f"another robot's? Then {_RENEW}. When Webots asks whether to save it, choose Discard."
            )

    def _blame_the_world(self, message: str) -> NoReturn:
        # A Webots that is closing gives stale answers or none, and only a step says that it is.
        self.step()
        raise GaitOptError(message)

    def _device(self, name: str, if_missing: str | None = None) -> Any:
        device = self.supervisor.getDevice(name)
        if device is None:
            raise GaitOptError(if_missing or f"this world's robot has no motor {name}. {_OTHER_ROBOT}")
        return device

    def inertial(self) -> tuple[Floats, Floats]:
        inertial_unit, gyro = self._inertial
        x, y, z, w = inertial_unit.getQuaternion()
        return orientation(np.array([[0, 0, 0, w, x, y, z]])).T, np.array([gyro.getValues()])

    def poses(self) -> Floats:
        # Not the translation field: Webots caches that by the time, which repeats after a reset.
        matrix = np.reshape(self._torso.getPose(), (4, 4))
        if not np.isfinite(matrix).all():
            return np.full((1, 7), np.nan)
        quaternion = Rotation.from_matrix(matrix[:3, :3]).as_quat(canonical=True, scalar_first=True)
        return np.array([[*matrix[:3, 3], *quaternion]])

    def angles(self) -> Floats:
        assert self._joints
        return self._joints.angles()[None]

    def torques(self) -> Floats:
        return np.array([np.add.reduce(self._torques) / len(self._torques)])


_UNLIMITED_NM = 1e6  # The torque that offsets a damper may be far above the servo's own limit, which we keep.


class ServoJoints(Joints):
    """Joints with position servos, which Webots lacks. So we set their torques in every physics step."""

    def __init__(
        self, robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any], gains: Floats | None
    ) -> None:
        super().__init__(robot, world, motors, sensors)
        self._servos = ServoTorques(robot, world, gains)

    def fields(self) -> list[tuple[float, float]]:
        return [(damper, _UNLIMITED_NM) for damper in self._servos.dampers.tolist()]

    def begin(self) -> None:
        self._before = self.angles()
        for motor in self._motors:
            motor.setAvailableTorque(_UNLIMITED_NM)

    def drive(self) -> None:
        if self.targets is None:
            return
        angles, speeds = self.angles(), self._speeds()
        self._before = angles
        torques = np.nan_to_num(self._signs * self._servos.torques(self.targets - angles, speeds))
        for motor, torque in zip(self._motors, torques.clip(-_UNLIMITED_NM, _UNLIMITED_NM), strict=True):
            motor.setTorque(float(torque))

    def torques(self) -> Floats:
        return self._servos.used(self._speeds())  # Webots' feedback leaves out a torque that was set.

    def _speeds(self) -> Floats:
        """In rad/s, at the end of the last step. Webots moves an angle by that speed times the step."""
        return np.asarray((self.angles() - self._before) / self._world.step_s)


def joints_of(
    robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any], gains: Floats | None
) -> Joints:
    """The joints for the robot's model of actuator. `gains` are a controller's."""
    if robot.actuator_model is Servo:
        return ServoJoints(robot, world, motors, sensors, gains)
    return Joints(robot, world, motors, sensors)
