"""A gait that can be played: its parameters, its speeds, and the config that says on what and where."""

import hashlib
import json
import math
import re
import warnings
from collections.abc import Sequence
from typing import Any, Self, cast

import numpy as np
from pydantic import Field

from gait_opt.arrays import Floats, Vector
from gait_opt.config.migrations import as_first_stored
from gait_opt.config.schema import FORMAT, Config, Section
from gait_opt.config.versions import installed_versions
from gait_opt.errors import GaitOptWarning, InputError
from gait_opt.evaluation.results import Calibration, Results
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.evaluation.tasks.task import with_stop
from gait_opt.gaits.calibration import in_range, normalized
from gait_opt.gaits.controller import GaitController
from gait_opt.gaits.correction import Layers
from gait_opt.gaits.episode import FULL_SPEED, STAND, Plan, commands_of, is_a_plan, steps_in
from gait_opt.robots.scaling import time_unit_s

FOR_SEARCHES = ("bounds", "search", "start_from")
"""The keys of a config that say how a gait is found, and not how it walks."""

_PLANNED_S = (0.2, 120)  # as for `problem.walk_s`


class GaitSpec(Section):
    """A gait as data, which is also the content of a gait file. Users hold it as a `Gait`."""

    format: int = FORMAT
    measured_for: str | None = None
    """The `digest` when its figures were measured. An older file's has only the first part, or none."""
    parameters: dict[str, float]
    calibration: Calibration | None = None
    """The speeds that its commands give, if the gait steers and has been measured."""
    results: Results | None = None
    """The results are as they were stored. Only `figures` says whether they still hold."""
    config: Config
    correction: Layers | None = Field(default=None, exclude_if=lambda layers: layers is None)
    """The weights of the network that `train` put on top of its law, if it did."""
    _command: Vector | None = None
    _plan: Plan = ()
    _tour: Plan = ()
    _top_command: float = 1.0  # ahead, while it has no calibration

    @classmethod
    def from_array(cls, config: Config, parameters: Floats, correction: Layers | None = None) -> Self:
        """The gait with `parameters` of shape (parameters,), of which nothing has been measured."""
        return cls(parameters=config.by_name(parameters), config=config, correction=correction)

    def with_parameters(self, parameters: dict[str, float]) -> Self:
        """The gait with these parameters. If they differ, what was measured of this one is left out."""
        if parameters == self.parameters:
            return self
        return type(self)(parameters=parameters, config=self.config, correction=self.correction)

    def with_config(self, config: Config) -> Self:
        """The gait under another config. If it may walk otherwise there, what was measured is left out."""
        if _conditions(config) == _conditions(self.config):
            return self.model_copy(update={"config": config})
        return self.unmeasured(config)

    def unmeasured(self, config: Config) -> Self:
        """The gait under `config` with none of its figures. Measured again, its top command never rises."""
        gait = type(self)(parameters=self.parameters, config=config, correction=self.correction)
        gait._top_command = self.top_command[0] or 1.0
        return gait

    def digest(self) -> list[str]:
        """Three hashes, which between them cover all that the gait's figures depend on.

        They are of its parameters; of its config with its calibration; and of its results with the software.
        """
        measured = self.model_dump(mode="json", include={"calibration", "results"})
        values = as_first_stored(self.array().tolist(), self.config.gait)
        return [
            "x" + _hash([values, self.correction] if self.correction else values),
            _hash([_conditions(self.config), measured["calibration"]]),
            _hash([measured["results"], self._plan or self._command, installed_versions()]),
        ]

    def stamped(self, parts: int = 3, **measured: object) -> Self:
        """The gait with what was `measured` of it, which so many `parts` of its digest vouch for."""
        gait = self.model_copy(update=measured)
        return gait.model_copy(update={"measured_for": "-".join(gait.digest()[:parts])})

    @property
    def is_unchanged(self) -> bool:
        """Whether its parameters and its config are those that it was measured with, as far as it says."""
        parts = self.measured_for.split("-")[:2] if self.measured_for else []
        return parts == self.digest()[: len(parts)]

    @property
    def figures(self) -> Results | None:
        """Its `results`, if they were measured on exactly this gait, under this config, by this software."""
        return self.results if self.measured_for == "-".join(self.digest()) else None

    def array(self) -> Floats:
        """The parameters, as shape (parameters,)."""
        return self.config.in_order(self.parameters)

    @property
    def setup(self) -> Setup:
        """The gait's robot, family and task."""
        return resolve(self.config).corrected(self.correction)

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
        return self._command or self.top_command

    @property
    def plan(self) -> Plan:
        """The normalized commands of its walk: the plan that it was given, or else one throughout."""
        return self._plan or ((self.config.problem.walk_s, self.command),)

    @property
    def tour(self) -> Plan:
        """The plan of commands that it was given, in m/s and rad/s. It is empty if it was given none."""
        return self._tour

    @property
    def top_command(self) -> Vector:
        """The normalized command of its top speed ahead."""
        return (self.calibration.forward_m_s[-1][1] if self.calibration else self._top_command, 0.0, 0.0)

    def normalized(self, command: Sequence[float]) -> Vector:
        """The normalized command for one in m/s and rad/s. A gait that steers must be calibrated."""
        if self.calibration:
            return normalized(self.calibration.curves, command)
        return FULL_SPEED if command[0] > 0 else STAND

    def commanded(self, command: Vector | Plan | None) -> Self:
        """The gait, told to walk forward and left (m/s) and to turn (rad/s). Warns if it cannot quite.

        Given a plan of such commands, its walk lasts as long as that. Given None, it stays as it is.
        """
        if command is None:
            return self
        gait, period_s = self.model_copy(), self.config.control.period_s
        if not is_a_plan(command):
            gait._command = self._obeyed(cast(Vector, command))
            return gait
        # A part lasts whole control periods, and at least one.
        gait._tour = tuple((round(max(steps_in(s, period_s), 1) * period_s, 6), one) for s, one in command)
        obeyed = {one: self._obeyed(one) for one in dict.fromkeys(one for _, one in command)}
        gait._plan = tuple((seconds, obeyed[one]) for seconds, one in gait._tour)
        problem = self.config.problem.model_copy(update={"walk_s": round(sum(s for s, _ in gait._tour), 6)})
        return gait.model_copy(update={"config": self.config.model_copy(update={"problem": problem})})

    def _obeyed(self, command: Vector) -> Vector:
        """The normalized command for one in m/s and rad/s, with a warning if it cannot quite follow that."""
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
            warnings.warn(note, GaitOptWarning, stacklevel=4)
        return self.normalized(command)

    def controller(self, stop_s: float = 0) -> GaitController:
        """The controller of one episode: the lead-in, the walk, and a command to stand for `stop_s`."""
        plan = with_stop(self.plan, stop_s)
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
                "has no speed ahead, and only stands. A search for this robot may find one that walks"
            )
        return found


def _conditions(config: Config) -> dict[str, object]:
    """All of a config that bears on how a gait walks. A user's law may change and keep its name."""
    data = config.model_dump(mode="json", exclude={*FOR_SEARCHES, "format", "own_measures", "versions"})
    return data | {"law": config.family.gathered().source} if config.family is config.code.family else data


def _hash(data: object) -> str:
    """Twelve digits that stand for plain data, in which 1 and 1.0 are the same."""
    text = json.dumps(json.loads(json.dumps(data), parse_int=float), sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:12]


Command = str | Sequence[float] | Sequence[tuple[float, Sequence[float]]] | None
"""Forward and left in m/s and the turn in rad/s, or a plan of (seconds, command). None is full speed."""


def read_command(command: Any) -> Vector | Plan | None:
    """One command, as in `0.3,0,0.5`, or a plan, as in `2:0.3,0,0 3:0,0,0.5`. Both may also be numbers."""
    if command is None:
        return None
    parts: Any = None
    if isinstance(command, str) and ":" in command:
        parts = [part.split(":") for part in re.sub(r"\s*([,:])\s*", r"\1", command).split()]
    elif isinstance(command, list | tuple) and any(isinstance(part, list | tuple) for part in command):
        parts = command
    if parts is None:
        return _speeds(command)
    try:
        timed = [(float(seconds), speeds) for seconds, speeds in parts]
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            'a plan has SECONDS:FORWARD,LEFT,TURN for each part, as in "2:0.3,0,0 3:0,0,0.5", or in Python '
            f"[(2, (0.3, 0, 0)), (3, (0, 0, 0.5))]; not {command!r:.60}"
        ) from None
    lengths, (least, most) = [seconds for seconds, _ in timed], _PLANNED_S
    if not (min(lengths) > 0 and least <= sum(lengths) <= most):
        raise InputError(f"each part of a plan must last above 0 s, and all together {least} to {most} s")
    return tuple((seconds, _speeds(speeds)) for seconds, speeds in timed)


def _speeds(command: str | Sequence[float]) -> Vector:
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
