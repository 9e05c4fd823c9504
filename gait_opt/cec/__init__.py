"""The CEC2006, CEC2010 and CEC2017 suites of constrained test functions, as `Problem`s."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from gait_opt.cec import cec2006, cec2010, cec2017
from gait_opt.cec.formula import evaluate
from gait_opt.errors import InputError
from gait_opt.optimizers.problem import Problem

__all__ = ["load", "names"]

_NAMES = {
    "cec2006": tuple(cec2006.FUNCTIONS),
    "cec2010": tuple(cec2010.FUNCTIONS),
    "cec2017": tuple(cec2017.FUNCTIONS),
}


def names(suite: str) -> list[str]:
    """The names of the functions in "cec2006", "cec2010" or "cec2017", in order."""
    return list(_NAMES[_spelled(suite, _NAMES, "suite")])


def load(suite: str, name: str, dim: int | None = None) -> Problem:
    """One test function, such as `load("cec2006", "g07")` or `load("cec2010", "C09", dim=10)`.

    Letter case is ignored. `dim` is 10 or 30 for CEC2010 and 10, 30, 50 or 100 for CEC2017; each function
    of CEC2006 has its own. CEC2010 and CEC2017 read the organisers' data from the folder that
    `GAIT_OPT_CEC_DATA` names, or else download it once.
    """
    suite = _spelled(suite, _NAMES, "suite")
    name = _spelled(name, _NAMES[suite], f"{suite} function")
    if suite == "cec2006":
        return _load_fixed(name, dim)
    module = cec2010 if suite == "cec2010" else cec2017
    if dim is None or dim not in module.DIMENSIONS:
        choices = ", ".join(map(str, module.DIMENSIONS))
        raise InputError(f"{suite} needs dim to be one of {choices}, not {dim!r}")
    dim = int(dim)
    function = module.FUNCTIONS[name]
    formula = function.placed(*module.read_data(int(name[1:]), dim))
    bounds = np.full((dim, 2), (function.low, function.high), dtype=float)
    return Problem.from_evaluator(partial(evaluate, formula), bounds, name=name, optimum=None)


def _load_fixed(name: str, dim: int | None) -> Problem:
    function = cec2006.FUNCTIONS[name]
    bounds = np.array(function.bounds, dtype=float)
    if dim not in (None, len(bounds)):
        raise InputError(f"cec2006 {name} has {len(bounds)} variables, not {dim!r}; leave dim out")
    evaluator = partial(evaluate, function.formula)
    return Problem.from_evaluator(evaluator, bounds, name=name, optimum=function.optimum)


def _spelled(word: str, choices: Iterable[str], kind: str) -> str:
    """Find the choice that equals `word` but for letter case."""
    for choice in choices:
        if choice.lower() == str(word).lower():
            return choice
    raise InputError(f"unknown {kind} {word!r}; choose from {', '.join(choices)}")
