"""The Webots supervisor, which plays each gait on the robot and measures its distance and its fall.

One episode is `WebotsRobot.play_episode`. The methods that it uses follow it in the order in which they run.
"""

import math
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.errors import GaitOptError, GaitOptWarning
from gait_opt.gaits.controller import Controller
from gait_opt.gaits.law import Sense
from gait_opt.robots.robot import Robot, Servo, motor_name
from gait_opt.simulators.approximations import ServoTorques
from gait_opt.simulators.control_loop import one_by_one, record
from gait_opt.simulators.recording import CHANNELS, Recording, has_fallen, start_pose
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.simulator import SIMULATORS, SimulatorName
from gait_opt.simulators.world import World
from gait_opt.webots.nodes import FOOT_CONTACT, GYRO, INERTIAL_UNIT, build_of, definition
from gait_opt.webots.worlds import is_in_webots


class WebotsRobot:
    """The robot of the Webots world that started this process, as a `Simulator`. Make one at most.

    It applies all of a `World` but the torso's mass and centre. A push acts on the torso's centre of mass,
    since Webots' Python API cannot place a force up to R2025a.
    """

    def __init__(self) -> None:
        import controller as library

        self.supervisor = library.Supervisor()
        self.is_mock = bool(getattr(library, "IS_MOCK", False))
        self.simulator: SimulatorName = "mock" if self.is_mock else "webots"
        self.title = SIMULATORS[self.simulator].title
        self.step_ms = round(self.supervisor.getBasicTimeStep())
        self._joints: Joints | None = None  # during an episode
        self._inertial: list[Any] = []
        self._other_builds: set[str] = set()

    def play_episode(self, controller: Controller, world: World, channels: Sequence[str]) -> Recording:
        """Reset the robot, and walk it until the episode ends or it falls.

        The robot takes its stance in a lead-in of 1 s, and then walks for `problem.walk_s`, the paper's 10 s.
        `record`, in `simulators/control_loop.py`, is the loop that every simulator shares:

            for each control period, until the robot has fallen:
                advance(the gait's targets for the joints)
                store poses()

        The paper's distance is then `displacement()[0, 0]`: how far ahead the torso is of where its walk
        began. With the recording's `fell`, `evaluation/tasks/straight_walk.py` makes equation 16 of that.
        """
        self.reset(controller.robot, world, controller.senses, controller.gains, channels)
        recording = record(self, controller, [world], channels)
        return recording.until_ends()  # After a fall, it holds the pose at which the robot fell.

    def reset(
        self,
        robot: Robot,
        world: World,
        senses: Sequence[Sense],
        gains: Floats | None = None,
        channels: Sequence[str] = (),
    ) -> None:
        """Stand the robot at its start, in the conditions of `world`, to drive the joints of `robot`.

        Only the sensors for the gait's `senses` and the `channels` stay on. `gains` are its controller's.
        """
        self._check_world(world)
        self._robot, self._torso, self._joints = robot, self.supervisor.getSelf(), None
        joints = self._find_joints(world, gains)
        self._switch_inertial_sensors(on=bool(set(senses) - {"angles"}))
        # A reset happens at the end of the next step. It wipes all that the motors were told, but no field.
        self.supervisor.simulationReset()
        self._set_joint_fields(joints)
        self.step()
        self._measure()
        self._check_start(joints)
        self._field(FOOT_CONTACT, "coulombFriction").setMFFloat(0, float(world.friction))
        self._field(FOOT_CONTACT, "bounce").setSFFloat(float(world.bounce))  # Webots ignores an int here.
        joints.begin(angles="angles" in (*senses, *channels), torques="torques" in channels)
        self._joints, self._records_torques = joints, "torques" in channels

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        """Hold `targets` (1, joints; rad) and `pushes` (1, 2; N) for a control period of `steps` steps.

        That usually takes two exchanges with Webots: one steps the whole period, and one reads the pose.
        """
        assert self._joints
        if self._is_down:  # The loop looks for a fall only now and then, and no step is to follow one.
            return
        self._joints.targets, self._torques = targets[0], []
        push = [*pushes[0].tolist(), 0.0]
        if any(push) or self._records_torques or self._joints.need_every_step:
            for _ in range(steps):
                if any(push):
                    self._torso.addForce(push, False)  # It lasts one physics step.
                self.step()
                if self._records_torques:
                    self._torques.append(self._joints.torques())
        else:
            self.step(steps)
        self._measure()

    def step(self, steps: int = 1) -> None:
        """Let physics steps pass, in which the joints keep to their last targets. In a pause, this waits."""
        if self._joints:
            self._joints.drive()  # This sends the motors their targets.
        if self.supervisor.step(steps * self.step_ms) == -1:
            raise WebotsQuitError("Webots was closed")

    def _measure(self) -> None:
        """Read the torso's pose. It has fallen below `fall_height`, 0.17 m for a NAO, or past 60 degrees."""
        # Only `getPose` is fresh. Webots caches other ways to ask by the time, which repeats after a reset.
        self._pose = _pose_of(self._torso.getPose())
        self._is_down = bool(has_fallen(self._robot, self._pose, _FLOOR_M))

    def poses(self) -> Floats:
        """The torso's position (m) and quaternion (w, x, y, z). Shape (1, 7)."""
        return self._pose[None]

    # That is the episode. What follows reads the other sensors, and finds and checks the world's parts.

    def inertial(self) -> tuple[Floats, Floats]:
        inertial_unit, gyro = self._inertial
        x, y, z, w = inertial_unit.getQuaternion()
        return orientation(np.array([[0, 0, 0, w, x, y, z]])).T, np.array([gyro.getValues()])

    def angles(self) -> Floats:
        assert self._joints
        return self._joints.angles()[None]

    def torques(self) -> Floats:
        return np.array([np.add.reduce(self._torques) / len(self._torques)])

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return one_by_one(self.play_episode, controller, worlds, channels)

    def close(self) -> None:
        """Webots owns this process, so there is nothing to release."""

    def show(self, caption: str) -> None:
        """Write `caption` over the 3D view, until the next one."""
        self.supervisor.setLabel(0, caption, 0.02, 0.72, 0.07, 0x101820, 0.0, "Arial")

    def _check_world(self, world: World) -> None:
        if not self.supervisor.getSupervisor():
            raise GaitOptError("the robot is not a supervisor: set its `supervisor` field to TRUE")
        if self.supervisor.getBasicTimeStep() != round(world.step_s * 1000, 6):
            raise GaitOptError(
                f"the config's physics step is {world.step_s * 1000:g} ms and the Webots world's is "
                f"{self.supervisor.getBasicTimeStep():g} ms: change WorldInfo.basicTimeStep, save and reload"
            )

    def _find_joints(self, world: World, gains: Floats | None) -> "Joints":
        """The robot's joints, with their position sensors on, so that the start can be checked."""
        motors = [self._device(motor_name(joint)) for joint in self._robot.joints]
        sensors = [motor.getPositionSensor() for motor in motors]
        if None in sensors:
            self._blame_the_world(f"a joint of this world's robot has no position sensor: {_RENEW}")
        for sensor in sensors:
            sensor.enable(self.step_ms)
        if self._robot.actuator_model is Servo:
            return ServoJoints(self._robot, world, motors, sensors, gains)
        return Joints(self._robot, world, motors, sensors)

    def _switch_inertial_sensors(self, *, on: bool) -> None:
        for sensor in self._inertial:
            sensor.disable()
        self._inertial = [self._device(name, _NO_SENSORS) for name in (INERTIAL_UNIT, GYRO) if on]
        for sensor in self._inertial:
            sensor.enable(self.step_ms)

    def _set_joint_fields(self, joints: "Joints") -> None:
        """Set the joints' fields for this episode. A NAO needs none, and its PROTO hides them."""
        if is_in_webots(self._robot):
            return
        for joint, (damping, torque) in zip(self._robot.joints, joints.fields(), strict=True):
            self._field(definition("HINGE", joint), "dampingConstant").setSFFloat(float(damping))
            self._field(definition("MOTOR", joint), "maxTorque").setSFFloat(float(torque))
        wanted, build = build_of(self._robot), self.supervisor.getCustomData()
        if wanted not in (build, *self._other_builds):
            self._other_builds.add(wanted)
            note = f"the gait's robot has {wanted}, but the one that walks here has {build}"
            warnings.warn(f"{note}. {_OTHER_ROBOT}", GaitOptWarning, stacklevel=2)

    def _check_start(self, joints: "Joints") -> None:
        pose, start = self._pose, start_pose(self._robot)
        if not (np.abs([*(pose - start), *joints.angles()]) <= _START_TOLERANCE).all():
            self._blame_the_world(
                f"after a reset the robot is at {pose[:3].round(3).tolist()}, not upright at the zero pose "
                f"at {start[:3].round(3).tolist()}. Was the world saved after the robot had moved, or is it "
                f"another robot's? Then {_RENEW}. When Webots asks whether to save it, choose Discard."
            )

    def _field(self, name: str, field: str) -> Any:
        """A field of the node with this DEF name."""
        node = self.supervisor.getFromDef(name)
        if (found := node and node.getField(field)) is None:
            fix = f"To mend it, {_RENEW}" if name == FOOT_CONTACT else _OTHER_ROBOT
            self._blame_the_world(f"the Webots world has no DEF {name} with a {field}. {fix}")
        return found

    def _device(self, name: str, if_missing: str | None = None) -> Any:
        device = self.supervisor.getDevice(name)
        if device is None:
            raise GaitOptError(if_missing or f"this world's robot has no motor {name}. {_OTHER_ROBOT}")
        return device

    def _blame_the_world(self, message: str) -> NoReturn:
        # A Webots that is closing gives stale answers or none, and only a step says that it is.
        self.step()
        raise GaitOptError(message)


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
        self._have_slack = self.need_every_step = bool(self._slack.any())
        # One of the NAO's ranges is narrower in its PROTO, and Webots logs every target beyond it.
        ranges = np.array([(one.getMinPosition(), one.getMaxPosition()) for one in motors])
        ranges[ranges[:, 0] == ranges[:, 1]] = -np.inf, np.inf  # Equal ends are no limit.
        self._lower, self._upper = ranges.T
        self.targets: Floats | None = None
        """Where the joints are to go, in rad. With no targets, the motors are left alone."""

    def fields(self) -> list[tuple[float, float]]:
        """The dampingConstant (N m s/rad) and the maxTorque (N m) that each joint needs."""
        return [(link.motor.actuator.damping, link.motor.torque) for link in self._robot.links]

    def begin(self, *, angles: bool, torques: bool) -> None:
        """Set what a reset has wiped, and say whether the `angles` and the `torques` are to be measured."""
        for motor, sensor, link in zip(self._motors, self._sensors, self._robot.links, strict=True):
            motor.setControlPID(self._world.servo_gain, 0.0, 0.0)
            # Webots ignores staticFriction under a motor that holds a position.
            motor.setAvailableTorque(max(link.motor.torque - link.motor.actuator.friction, 0.0))
            if torques:
                motor.enableTorqueFeedback(round(1000 * self._world.step_s))
            else:
                motor.disableTorqueFeedback()
            if not (angles or self._have_slack):
                sensor.disable()

    def drive(self) -> None:
        """Command the next physics step."""
        if (targets := self.targets) is None:
            return
        if self._have_slack:
            targets = targets - np.nan_to_num(targets - self.angles()).clip(-self._slack, self._slack)
        else:
            self.targets = None  # A motor keeps its target.
        own = np.minimum(np.maximum(self._offsets + self._signs * targets, self._lower), self._upper)
        for motor, angle in zip(self._motors, own.tolist(), strict=True):
            motor.setPosition(angle)

    def angles(self) -> Floats:
        """What the position sensors read, in rad."""
        own = np.array([sensor.getValue() for sensor in self._sensors])
        return np.asarray(self._signs * (own - self._offsets))

    def torques(self) -> Floats:
        """What the motors used in the last physics step, in N m."""
        return np.asarray(self._signs * [motor.getTorqueFeedback() for motor in self._motors])


class ServoJoints(Joints):
    """Joints with position servos, which Webots lacks. So we set their torques in every physics step."""

    def __init__(
        self, robot: Robot, world: World, motors: Sequence[Any], sensors: Sequence[Any], gains: Floats | None
    ) -> None:
        super().__init__(robot, world, motors, sensors)
        self._servos, self.need_every_step = ServoTorques(robot, world, gains), True

    def fields(self) -> list[tuple[float, float]]:
        return [(damper, _UNLIMITED_NM) for damper in self._servos.dampers.tolist()]

    def begin(self, *, angles: bool, torques: bool) -> None:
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
        """The joints' speeds in the last step, in rad/s. Webots moves an angle by speed times step."""
        return np.asarray((self.angles() - self._before) / self._world.step_s)


def _pose_of(matrix: Sequence[float]) -> Floats:
    """The position and quaternion, shape (7,), of a 4 x 4 matrix. SciPy would take ten times as long."""
    xx, xy, xz, x, yx, yy, yz, y, zx, zy, zz, z = matrix[:12]
    multiples = (  # Each row is a multiple of the quaternion, and the longest has the least error.
        (1 + xx + yy + zz, zy - yz, xz - zx, yx - xy),
        (zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx),
        (xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy),
        (yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz),
    )
    length, row = max((math.hypot(*row), row) for row in multiples)
    return np.array([x, y, z, *(part / math.copysign(length, row[0]) for part in row)])


_FLOOR_M = np.zeros(())
_START_TOLERANCE = 0.005  # in m, in radians and in a quaternion's components
_UNLIMITED_NM = 1e6  # The torque that offsets a damper may be far above the servo's own limit, which we keep.

_RENEW = "delete the world file, and `gait-opt init` writes it anew"
_OTHER_ROBOT = "For a world that holds the gait's robot, run `gait-opt init CONFIG DIR --robot FILE`"
_NO_SENSORS = (
    f"this gait needs an inertial unit and a gyro, which this world's robot lacks. Either {_RENEW}, or, for "
    f"a NAO, add this line inside the file's Nao {{ }} and reload:\n"
    f'bodySlot [ InertialUnit {{ name "{INERTIAL_UNIT}" }} Gyro {{ name "{GYRO}" }} ]'
)
