"""The NAO of a running Webots, driven as a supervisor from inside a controller process."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptError
from gait_opt.gait.nao import JOINTS
from gait_opt.simulators.recording import START_POSE, Recording
from gait_opt.simulators.stepping import State, record_episode
from gait_opt.simulators.world import World

_FOOT_CONTACT = "FOOT_CONTACT"  # the DEF name of the soles' ContactProperties in our worlds
_START_TOLERANCE = 0.005  # in m, in radians and in a quaternion's components


class WebotsQuitError(GaitOptError):
    """Webots is ending this controller, which has a second left and must not step again."""


class WebotsRobot:
    """A `Simulator` for the world that started this process. Make one at most.

    It applies all of a `World` but the torso's mass and centre, which the NAO's PROTO does not expose. A
    push acts on the torso's centre of mass, since Webots' Python API cannot place a force up to R2025a.
    """

    def __init__(self) -> None:
        from controller import Supervisor

        self.supervisor = Supervisor()
        self._step_ms = round(self.supervisor.getBasicTimeStep())
        self._caption = ""

    def play(self, targets: Floats, worlds: Sequence[World], *, joints: bool = True) -> Recording:
        nothing = Recording.blank(0, targets.shape[1])
        return Recording.concatenate([nothing, *map(self.play_episode, targets, worlds)])

    def close(self) -> None:
        """Webots owns this process, so there is nothing to release."""

    def play_episode(self, targets: Floats, world: World) -> Recording:
        """Reset, then play `targets` (samples, joints), in radians."""
        self.reset(world)
        return self.walk(targets, world)

    def reset(self, world: World) -> None:
        """Stand the robot at its start, in the conditions of `world`."""
        if not self.supervisor.getSupervisor():
            raise GaitOptError("the NAO is not a supervisor: set its `supervisor` field to TRUE")
        if self.supervisor.getBasicTimeStep() != round(world.step_s * 1000, 6):
            raise GaitOptError(
                f"the config's physics step is {world.step_s * 1000:g} ms and the Webots world's is "
                f"{self.supervisor.getBasicTimeStep():g} ms: change WorldInfo.basicTimeStep, save and reload"
            )
        self._torso = self.supervisor.getSelf()
        self._motors = [self._device(joint) for joint in JOINTS]
        self._sensors = [self._device(joint + "S") for joint in JOINTS]
        for motor, sensor in zip(self._motors, self._sensors, strict=True):
            motor.enableTorqueFeedback(self._step_ms)
            sensor.enable(self._step_ms)
        # A reset happens at the end of the next step, and wipes labels and all that the motors were told.
        self.supervisor.simulationReset()
        self.step()
        self.show(self._caption)
        self._check_start()
        self._apply(world)

    def walk(self, targets: Floats, world: World) -> Recording:
        """Play `targets` (samples, joints), in radians, on a robot that was just reset to `world`."""

        def control_step(angles: list[float], push: list[float]) -> State:
            for motor, angle in zip(self._motors, angles, strict=True):
                motor.setPosition(angle)
            torques = []
            for _ in range(world.substeps):
                if any(push):
                    self._torso.addForce(push, False)  # It lasts one physics step.
                self.step()
                torques.append([motor.getTorqueFeedback() for motor in self._motors])
            return self._pose(), self._angles(), np.add.reduce(torques) / world.substeps

        return record_episode(control_step, targets, world)

    def step(self) -> None:
        """One physics step. While Webots is paused, this waits."""
        if self.supervisor.step(self._step_ms) == -1:
            raise WebotsQuitError("Webots was closed")

    def show(self, caption: str) -> None:
        """Write `caption` over the 3D view, until the next one."""
        self._caption = caption
        self.supervisor.setLabel(0, caption, 0.02, 0.72, 0.07, 0x101820, 0.0, "Arial")

    def _apply(self, world: World) -> None:
        contact = self.supervisor.getFromDef(_FOOT_CONTACT)
        if contact is None:
            raise GaitOptError(f"the Webots world has no DEF {_FOOT_CONTACT}: start from one of gait-opt's")
        contact.getField("coulombFriction").setMFFloat(0, world.friction)
        contact.getField("bounce").setSFFloat(float(world.bounce))  # Webots ignores an int here.
        for motor in self._motors:
            motor.setControlPID(world.servo_gain, 0.0, 0.0)

    def _check_start(self) -> None:
        pose, angles = self._pose(), self._angles()
        if not (np.abs([*(pose - START_POSE), *angles]) <= _START_TOLERANCE).all():
            raise GaitOptError(
                f"after a reset the NAO is at {pose[:3].round(3).tolist()}, not upright at the zero pose at "
                f"{list(START_POSE[:3])}. Was the world saved after the robot had moved? Then delete the "
                "world file, and `gait-opt init` writes it anew."
            )

    def _device(self, name: str) -> Any:
        device = self.supervisor.getDevice(name)
        if device is None:
            raise GaitOptError(f"this robot has no device {name}, so it is not a NAO")
        return device

    def _pose(self) -> Floats:
        # Not the translation field: Webots caches that by the time, which repeats after a reset.
        matrix = np.reshape(self._torso.getPose(), (4, 4))
        if not np.isfinite(matrix).all():
            return np.full(7, np.nan)
        quaternion = Rotation.from_matrix(matrix[:3, :3]).as_quat(canonical=True, scalar_first=True)
        return np.concatenate([matrix[:3, 3], quaternion])

    def _angles(self) -> list[float]:
        return [sensor.getValue() for sensor in self._sensors]
