"""Running a control law for a whole batch of robots, compiled by Numba."""

import hashlib
import re
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from types import FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from platformdirs import user_cache_path

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.gaits.law import ENTRY, HEADER, ControlStep, Law, Observation, slots
from gait_opt.robots.robot import ROLES, Robot

# The robots share one record of the gait, whose constants may be large. Its first floats are the parameters.
_EVERY_ROBOT = f"""

def every_robot(parameters, floats, gait, states, commands, observations, targets):
    for robot in range(len(states)):
        for index in range(parameters.shape[1]):
            floats[index] = parameters[robot, index]
        {ENTRY}(gait[0], states[robot], commands[robot], observations[robot], targets[robot])
"""
_BY_ROLE = np.dtype([(role, float, 2) for role in ROLES])
_SENSES = {"orientation": (float, 3), "gyro": (float, 3), "angles": _BY_ROLE}
_COMMAND = np.dtype([(name, float) for name in ("forward", "left", "turn")])
_SPARE = ("_", float)  # A record cannot be empty.


def compiled(
    law: Law, names: Sequence[str], parameters: Floats, constants: Mapping[str, Any], robot: Robot
) -> ControlStep:
    """The law for each row of `parameters` (robots, parameters), whose columns have these `names`."""
    every_robot, count, parameters = _every_robot(law.source), len(parameters), parameters.astype(float, "C")
    gait, states = _records(dict.fromkeys(names, 0.0) | dict(constants), 1), _records(law.state, count)
    commands, targets = np.zeros(count, _COMMAND), np.zeros(count, _BY_ROLE)
    observations = np.zeros(count, [*((name, _SENSES[name]) for name in law.senses), _SPARE])
    arguments = (parameters, gait.view(float), gait, states, commands, observations, targets)

    # The same memory as plain arrays, with a row for each robot.
    told, wanted, sensed = (one.view(float).reshape(count, -1) for one in (commands, targets, observations))
    joints = np.array([2 * ROLES.index(role) + side for role, side in slots(robot)])
    columns = {
        name: observations.dtype.fields[name][1] // 8 + (joints if name == "angles" else np.arange(3))  # type: ignore[index]
        for name in law.senses
    }

    def step(normalized: Floats, observation: Observation) -> Floats:
        told[:] = normalized
        for name, where in columns.items():
            sensed[:, where] = getattr(observation, name)
        try:
            every_robot(*arguments)
        except numba.NumbaError as error:
            raise InputError(_why_not_compiled(law.source, error)) from None
        except KeyError as error:
            line = next((one for one in law.source.splitlines() if f".{error.args[0]}" in one), "").strip()
            fix = "A law has only the parameters, state and senses that its family lists"
            raise InputError(f"the law uses an unknown field {error} in\n    {line}\n{fix}") from None
        except Exception as error:  # Compiled code does not know at which line.
            raise InputError(f"the law raised {error!r}") from error
        return wanted.take(joints, axis=1)

    return step


def _records(fields: Mapping[str, Any], count: int) -> Any:
    """`count` records with these fields, all of floats."""
    records = np.zeros(count, [*((name, float, np.shape(value)) for name, value in fields.items()), _SPARE])
    for name, value in fields.items():
        records[name] = value
    return records


@cache
def _every_robot(source: str) -> Any:
    """Numba keeps its work beside a function's file. This one is named by its hash, so it is never stale."""
    text = HEADER + source + _EVERY_ROBOT
    module = ModuleType(f"gait_opt_law_{hashlib.sha256(text.encode()).hexdigest()[:20]}")
    path = user_cache_path("gait-opt") / "laws" / f"{module.__name__}.py"
    with suppress(OSError):  # It exists already, or else the law is compiled anew in each process.
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    sys.modules[module.__name__] = module
    exec(compile(text, path, "exec"), vars(module))
    # A division by zero makes that robot fall, and does not end the batch.
    jit = numba.njit(error_model="numpy", boundscheck=True)
    vars(module).update({name: jit(one) for name, one in vars(module).items() if type(one) is FunctionType})
    with suppress(RuntimeError):  # There is nowhere to write.
        module.every_robot.enable_caching()
    return module.every_robot


def _why_not_compiled(source: str, error: Exception) -> str:
    """Numba's message, cut down to its cause and the law's own line."""
    message, lines = re.sub(r"\x1b\[\d+m", "", str(error)), (HEADER + source).splitlines()
    cause = next((line for line in message.splitlines() if line and not line.startswith("Failed in")), "")
    cause = re.sub(r" of type Record.*", "", cause)
    numbers = [int(number) for number in re.findall(r'gait_opt_law_\w+\.py", line (\d+)', message)]
    where = (
        f" at its line\n    {lines[numbers[0] - 1].strip()}" if numbers and numbers[0] <= len(lines) else ""
    )
    return f"the law cannot be compiled{where}\n{cause:.200}. Its numbers are floats, so an index needs int()"
