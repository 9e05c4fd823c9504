"""A gait that can be played: its parameters, its speeds, and the config that says on what and where."""

import math
import warnings
from collections.abc import Sequence
from typing import Self

import numpy as np

from gait_opt.arrays import Floats, Vector
from gait_opt.config.schema import FORMAT, Config, Section
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.results import Calibration, Results
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.gaits.calibration import in_range, normalized
from gait_opt.gaits.controller import GaitController
from gait_opt.gaits.episode import FULL_SPEED, STAND, commands_of
from gait_opt.robots.scaling import time_unit_s


class GaitSpec(Section):
    """All that evaluating, showing or exporting a gait takes."""

    format: int = FORMAT
    parameters: dict[str, float]
    calibration: Calibration | None = None
    """The speeds that its commands give, if the gait steers and has been measured."""
    results: Results | None = None
    config: Config
    _command: Vector | None = None

    @classmethod
    def from_array(cls, config: Config, parameters: Floats) -> Self:
        """From shape (parameters,)."""
        return cls(parameters=config.by_name(parameters), config=config)

    def with_parameters(self, parameters: dict[str, float]) -> Self:
        """The gait with these parameters. If they differ, what was measured of this one is left out."""
        return (
            self if parameters == self.parameters else type(self)(parameters=parameters, config=self.config)
        )

    def array(self) -> Floats:
        """The parameters, as shape (parameters,)."""
        return self.config.in_order(self.parameters)

    @property
    def setup(self) -> Setup:
        """The gait's robot, family and task."""
        return resolve(self.config)

    @property
    def formulation(self) -> str | None:
        """Whether Table XI and equation 17 are as printed or corrected. None for a family without them."""
        return self.config.problem.formulation if "printed" in self.config.family.problem_keys else None

    @property
    def stride_s(self) -> float:
        """The time of two steps."""
        family = self.config.family
        in_own_time = family.parameters[family.names.index(family.period)].unit == "T"
        return self.parameters[family.period] * (time_unit_s(self.setup.robot) if in_own_time else 1)

    @property
    def command(self) -> Vector:
        """The normalized command of the walk: full speed ahead, unless the gait was `commanded`."""
        top = (self.calibration.forward_m_s[-1][1], 0.0, 0.0) if self.calibration else FULL_SPEED
        return self._command or top

    def normalized(self, command: Sequence[float]) -> Vector:
        """The normalized command for one in m/s and rad/s. A gait that steers must be calibrated."""
        if self.calibration:
            return normalized(self.calibration.curves, command)
        return FULL_SPEED if command[0] > 0 else STAND

    def commanded(self, command: Vector) -> Self:
        """The gait, told to walk forward and left (m/s) and to turn (rad/s). Warns if it cannot quite."""
        note = None
        if self.calibration:
            reached = in_range(self.calibration.curves, command)
            if not np.allclose(reached, command, rtol=0.005):
                shown = ",".join(f"{speed:z.3g}" for speed in reached)
                note = f"the command is beyond this gait's range, and is clipped to {shown}"
                note = note if any(reached) else "the command is too slow for this gait, which will stand"
        elif command[0] < 0 or command[1] or command[2]:
            raise InputError(
                f"a {self.config.gait} gait only walks straight ahead, so it cannot turn, sidestep or back. "
                "For one that can: gait-opt optimize steer"
            )
        elif command[0]:
            note = f"a {self.config.gait} gait has one speed, which it keeps for any forward command"
        if note:
            warnings.warn(note, GaitOptWarning, stacklevel=3)
        gait = self.model_copy()
        gait._command = self.normalized(command)
        return gait

    def controller(self, stop_s: float = 0) -> GaitController:
        """For one episode: the lead-in, the walk, and a command to stand for `stop_s`."""
        plan = ((self.config.problem.walk_s, self.command), *[(stop_s, STAND)] * (stop_s > 0))
        return self.setup.controller(self.array()[None], commands_of(plan, self.config.control.period_s))

    def targets(self) -> Floats:
        """The targets of its episode while every sensor reads zero. Shape (samples, joints), in radians."""
        return self.controller().blind_targets().squeeze(0)

    def warnings(self) -> list[str]:
        """A sentence for each joint that the gait commands past its range, and one if it cannot advance."""
        if self.config.family.senses:  # Its targets depend on its sensors, so its constraints speak for it.
            past = {
                name: value[0] for name, value in self.setup.joint_constraints(self.array()[None]).items()
            }
        else:
            robot, targets = self.setup.robot, self.targets()
            past = dict(zip(robot.joints, np.abs(targets - robot.within_ranges(targets)).max(0), strict=True))
        found = [
            f"the gait commands {joint} {radians:.3g} rad past its range; the motor stops at the limit"
            for joint, radians in past.items()
            if radians > 1e-9
        ]
        if self.calibration and self.calibration.top_speeds()["forward_m_s"] <= 0:
            found.append(
                "this robot falls, or does not advance, when the gait is told to walk slowly. So the gait "
                "has no speed ahead, and only stands. To search for one that suits the robot: gait-opt "
                "optimize CONFIG --robot FILE"
            )
        return found


def read_command(command: str | Sequence[float]) -> Vector:
    """Forward, left and turn, from three numbers or from text such as `0.3,0,0.5`."""
    try:
        forward, left, turn = map(float, command.split(",") if isinstance(command, str) else command)
        if all(map(math.isfinite, (forward, left, turn))):
            return forward, left, turn
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(
        f"a command is three finite numbers, FORWARD,LEFT,TURN in m/s and rad/s, as in 0.3,0,0.5; "
        f"not {command!r:.60}"
    )
