"""The CEC2006, CEC2010 and CEC2017 suites of constrained test functions, as `Problem`s."""

from collections.abc import Iterable
from functools import partial

from gait_opt.cec import cec2006, cec2010, cec2017
from gait_opt.cec.formula import evaluate, shifted
from gait_opt.errors import InputError
from gait_opt.optimizers.problem import Problem

__all__ = ["load", "names"]

_NAMES = {"cec2006": [*cec2006.FUNCTIONS], "cec2010": [*cec2010.FUNCTIONS], "cec2017": [*cec2017.FUNCTIONS]}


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
        formula, box, optimum = cec2006.FUNCTIONS[name]
        if dim not in (None, len(box)):
            raise InputError(f"cec2006 {name} has {len(box)} variables, not {dim!r}; leave dim out")
        return Problem.from_evaluator(partial(evaluate, formula), box, name=name, optimum=optimum)
    module = cec2010 if suite == "cec2010" else cec2017
    if dim is None or dim not in module.DIMENSIONS:
        choices = ", ".join(map(str, module.DIMENSIONS))
        raise InputError(f"{suite} needs dim to be one of {choices}, not {dim!r}")
    in_z, low, high = module.FUNCTIONS[name]
    # The problem carries its shift and its matrices, so that workers need no files.
    in_x = partial(shifted, in_z, *module.read_data(int(name[1:]), int(dim)))
    return Problem.from_evaluator(partial(evaluate, in_x), [(low, high)] * int(dim), name=name)


def _spelled(word: str, choices: Iterable[str], kind: str) -> str:
    """Find the choice that equals `word` but for letter case."""
    for choice in choices:
        if choice.lower() == str(word).lower():
            return choice
    raise InputError(f"unknown {kind} {word!r}; choose from {', '.join(choices)}")
