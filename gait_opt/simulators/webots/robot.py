"""The NAO of a running Webots, driven as a supervisor from inside a controller process."""

from collections.abc import Sequence
from typing import Any, Literal, NoReturn

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats, Integers
from gait_opt.errors import GaitOptError
from gait_opt.gaits.controller import Controller
from gait_opt.gaits.observation import Sense
from gait_opt.robots.robot import Robot
from gait_opt.simulators.control_loop import one_by_one, record
from gait_opt.simulators.recording import CHANNELS, Recording, start_pose
from gait_opt.simulators.sensors import orientation
from gait_opt.simulators.world import World

_FOOT_CONTACT = "FOOT_CONTACT"  # the DEF name of the soles' ContactProperties in our worlds
# The NAO's own inertial unit is mounted askew, and its gyro has no z axis.
_INERTIAL_UNIT, _GYRO = "gait-opt inertial unit", "gait-opt gyro"
_START_TOLERANCE = 0.005  # in m, in radians and in a quaternion's components

_RENEW = "delete the world file, and `gait-opt init` writes it anew"
_NO_SENSORS = (
    f"this gait needs an inertial unit and a gyro, which this world's NAO lacks. Either {_RENEW}, or add "
    f"this line inside the file's Nao {{ }} and reload:\n"
    f'bodySlot [ InertialUnit {{ name "{_INERTIAL_UNIT}" }} Gyro {{ name "{_GYRO}" }} ]'
)


class WebotsQuitError(Exception):
    """Webots is ending this controller, which has a second left and must not step again.

    It is no failure, so it is no `GaitOptError`, which callers catch and reword.
    """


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

    def play(
        self, controller: Controller, worlds: Sequence[World], channels: Sequence[str] = CHANNELS
    ) -> Recording:
        return one_by_one(self._play_episode, controller, worlds, channels)

    def close(self) -> None:
        """Webots owns this process, so there is nothing to release."""

    def _play_episode(self, controller: Controller, world: World, channels: Sequence[str]) -> Recording:
        self.reset(controller.robot, world, controller.senses)
        return record(self, controller, [world], channels)

    def reset(self, robot: Robot, world: World, senses: Sequence[Sense]) -> None:
        """Stand the robot at its start, in the conditions of `world`, to drive the joints of `robot`.

        The world must have the sensors for what the gait `senses`.
        """
        if not self.supervisor.getSupervisor():
            raise GaitOptError("the NAO is not a supervisor: set its `supervisor` field to TRUE")
        if self.supervisor.getBasicTimeStep() != round(world.step_s * 1000, 6):
            raise GaitOptError(
                f"the config's physics step is {world.step_s * 1000:g} ms and the Webots world's is "
                f"{self.supervisor.getBasicTimeStep():g} ms: change WorldInfo.basicTimeStep, save and reload"
            )
        self._torso = self.supervisor.getSelf()
        self._motors = [self._device(joint) for joint in robot.joints]
        self._sensors = [self._device(joint + "S") for joint in robot.joints]
        inertial = (_INERTIAL_UNIT, _GYRO) if set(senses) - {"angles"} else ()
        self._inertial = [self._device(name, _NO_SENSORS) for name in inertial]
        # One of the PROTO's ranges is narrower than a NAO's, and Webots logs every target beyond it.
        self._ranges = np.array([(one.getMinPosition(), one.getMaxPosition()) for one in self._motors]).T
        for motor in self._motors:
            motor.enableTorqueFeedback(self.step_ms)
        for sensor in self._sensors + self._inertial:
            sensor.enable(self.step_ms)
        # A reset happens at the end of the next step, and wipes all that the motors were told.
        self.supervisor.simulationReset()
        self.step()
        self._check_start(start_pose(robot))
        self._apply(robot, world)

    def advance(self, robots: Integers, targets: Floats, pushes: Floats, steps: int) -> None:
        for motor, angle in zip(self._motors, targets[0].clip(*self._ranges).tolist(), strict=True):
            motor.setPosition(angle)
        self._torques = []
        for _ in range(steps):
            if pushes.any():
                self._torso.addForce([*pushes[0].tolist(), 0.0], False)  # It lasts one physics step.
            self.step()
            self._torques.append([motor.getTorqueFeedback() for motor in self._motors])

    def step(self) -> None:
        """One physics step. While Webots is paused, this waits."""
        if self.supervisor.step(self.step_ms) == -1:
            raise WebotsQuitError("Webots was closed")

    def show(self, caption: str) -> None:
        """Write `caption` over the 3D view, until the next one."""
        self.supervisor.setLabel(0, caption, 0.02, 0.72, 0.07, 0x101820, 0.0, "Arial")

    def _apply(self, robot: Robot, world: World) -> None:
        contact = self.supervisor.getFromDef(_FOOT_CONTACT)
        friction, bounce = (contact and contact.getField(name) for name in ("coulombFriction", "bounce"))
        if friction is None or bounce is None:
            self._blame_the_world(f"the Webots world has no DEF {_FOOT_CONTACT} ContactProperties: {_RENEW}")
        friction.setMFFloat(0, world.friction)
        bounce.setSFFloat(float(world.bounce))  # Webots ignores an int here.
        for motor, link in zip(self._motors, robot.links, strict=True):
            motor.setControlPID(world.servo_gain, 0.0, 0.0)
            motor.setAvailableTorque(link.motor.torque)

    def _check_start(self, start: Floats) -> None:
        pose, angles = self.poses()[0], self.angles()[0]
        if not (np.abs([*(pose - start), *angles]) <= _START_TOLERANCE).all():
            self._blame_the_world(
                f"after a reset the NAO is at {pose[:3].round(3).tolist()}, not upright at the zero pose at "
                f"{start[:3].tolist()}. Was the world saved after the robot had moved? Then {_RENEW}. "
                "When Webots asks whether to save it, choose Discard."
            )

    def _blame_the_world(self, message: str) -> NoReturn:
        # A Webots that is closing gives stale answers or none, and only a step says that it is.
        self.step()
        raise GaitOptError(message)

    def _device(self, name: str, if_missing: str | None = None) -> Any:
        device = self.supervisor.getDevice(name)
        if device is None:
            raise GaitOptError(if_missing or f"this robot has no device {name}, so it is not a NAO")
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
        return np.array([[sensor.getValue() for sensor in self._sensors]])

    def torques(self) -> Floats:
        return np.array([np.add.reduce(self._torques) / len(self._torques)])
