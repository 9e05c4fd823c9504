"""Webots' motor in MuJoCo, exactly: a rigid clutch, asked for no more than the motor's top speed."""

from collections.abc import Sequence

import mujoco
import numpy as np
from mujoco.batch import Batch

from gait_opt.arrays import Floats
from gait_opt.robots.robot import Robot
from gait_opt.simulators.mujoco.clutches import Clutches
from gait_opt.simulators.world import World


class WebotsMotors(Clutches):
    """The motors of a batch of robots. Their gain is that of each robot's world."""

    @classmethod
    def add_to(cls, spec: mujoco.MjSpec, robot: Robot) -> None:
        super().add_to(spec, robot)
        for index, clutch in enumerate(spec.tendons):  # With no armature, softer friction would hardly act.
            joint = spec.joint(f"joint {index}")
            joint.solref_friction, joint.solimp_friction = clutch.solref_friction, clutch.solimp_friction
        if not any(link.motor.actuator.damping for link in robot.links):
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
