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
from numba.core import serialize
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from platformdirs import user_cache_path

from gait_opt.arrays import Floats
from gait_opt.errors import GaitOptError, InputError
from gait_opt.files import write_atomically
from gait_opt.gaits.law import ENTRY, HEADER, ControlStep, Law, Observation, slots
from gait_opt.progress import doing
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
    law: Law,
    names: Sequence[str],
    parameters: Floats,
    constants: Mapping[str, Any],
    robot: Robot,
    states: Any = None,
) -> ControlStep:
    """The law for each row of `parameters` (robots, parameters), whose columns have these `names`.

    A caller that wants to see the robots' `states` makes them with `records`.
    """
    every_robot, count, parameters = _every_robot(law.source), len(parameters), parameters.astype(float, "C")
    gait = records(dict.fromkeys(names, 0.0) | dict(constants), 1)
    states = records(law.state, count) if states is None else states
    commands, targets = np.zeros(count, _COMMAND), np.zeros(count, _BY_ROLE)
    observations = np.zeros(count, [*((name, _SENSES[name]) for name in law.senses), _SPARE])
    arguments = (parameters, gait.view(float), gait, states, commands, observations, targets)

    run = _machine_code(every_robot, law.source, arguments)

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
            run(*arguments)
        except Exception as error:  # Compiled code does not know at which line.
            raise InputError(f"the law raised {error!r}") from error
        return wanted.take(joints, axis=1)

    return step


def _machine_code(every_robot: Any, source: str, arguments: Sequence[object]) -> Any:
    """The function for exactly these `arguments`. Numba's own would work out their types at every call."""
    try:
        with doing("Compiling the control law, which is kept for the next time"):
            return every_robot.compile(tuple(map(numba.typeof, arguments)))
    except numba.NumbaError as error:
        raise InputError(_why_not_compiled(source, error)) from None
    except KeyError as error:
        line = next((one for one in source.splitlines() if f".{error.args[0]}" in one), "").strip()
        fix = "A law has only the parameters, state and senses that its family lists"
        raise InputError(f"the law uses an unknown field {error} in\n    {line}\n{fix}") from None
    except Exception as error:
        raise InputError(f"the law raised {error!r}") from error


def records(fields: Mapping[str, Any], count: int) -> Any:
    """`count` records with these fields, all of floats."""
    made = np.zeros(count, [*((name, float, np.shape(value)) for name, value in fields.items()), _SPARE])
    for name, value in fields.items():
        made[name] = value
    return made


@cache
def _every_robot(source: str) -> Any:
    """The law for a batch. Numba caches it beside its file, which is named by its hash and so never stale."""
    text = HEADER + source + _EVERY_ROBOT
    module = ModuleType(f"gait_opt_law_{hashlib.sha256(text.encode()).hexdigest()[:24]}")
    path = user_cache_path("gait-opt") / "laws" / f"{module.__name__}.py"
    with suppress(OSError, GaitOptError):  # With nowhere to write, each process compiles the law anew.
        if not path.exists() or path.read_bytes() != text.encode():
            write_atomically(path, text, patient=False)
    sys.modules[module.__name__] = module
    exec(compile(text, path, "exec"), vars(module))
    # A division by zero makes that robot fall, and does not end the batch.
    jit = numba.njit(error_model="numpy", boundscheck=True)
    vars(module).update({name: jit(one) for name, one in vars(module).items() if type(one) is FunctionType})
    with suppress(OSError, RuntimeError):
        module.every_robot._cache = _CheckedCache(module.every_robot.py_func)
    return module.every_robot


class _Checksummed(CompileResultCacheImpl):  # type: ignore[misc]
    """Stores machine code with its digest, since damaged code would crash or give wrong targets."""

    def reduce(self, compiled: Any) -> tuple[bytes, bytes]:
        payload = serialize.dumps(super().reduce(compiled))
        return hashlib.sha256(payload).digest(), payload

    def rebuild(self, context: Any, stored: tuple[bytes, bytes]) -> Any:
        digest, payload = stored
        if hashlib.sha256(payload).digest() != digest:
            raise ValueError("the compiled law is damaged")
        return super().rebuild(context, serialize.loads(payload))


class _CheckedCache(FunctionCache):  # type: ignore[misc]
    """Numba's cache, in which whatever cannot be read or written only means compiling again."""

    _impl_class = _Checksummed

    def load_overload(self, types: Any, context: Any) -> Any:
        try:
            loaded = super().load_overload(types, context)
        except Exception:  # A damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None
        # After a save that broke off, the index may point at the code for another robot's records.
        return loaded if loaded and loaded.signature.args == tuple(types) else None

    def save_overload(self, types: Any, compiled: Any) -> None:
        with suppress(Exception):  # The disk may be full, or the index damaged and read-only.
            super().save_overload(types, compiled)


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
