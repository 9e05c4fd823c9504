"""The optimizers by name."""

import difflib
import inspect
import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from numpy.typing import ArrayLike

from gait_opt.errors import InputError
from gait_opt.optimizers.baselines import Defr, Fr, Frofi, Obj
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.corco_options import PrintedCorco, ReleasedCorco
from gait_opt.optimizers.hybrid import Hybrid
from gait_opt.optimizers.optimizer import Optimizer, Seed
from gait_opt.optimizers.problem import BoundsLike

ALGORITHMS: dict[str, type[Optimizer]] = {
    one.name: one for one in (Hybrid, ReleasedCorco, PrintedCorco, Frofi, Defr, Fr, Obj, CmaEs)
}


def create_optimizer(
    name: str | type,
    bounds: BoundsLike,
    *,
    population: int,
    max_evaluations: int,
    seed: Seed = None,
    initial: ArrayLike | None = None,
    **options: Any,
) -> Optimizer:
    """An optimizer that you drive yourself: `ask` it for points, and `tell` it their values, until `done`.

    Args:
        name: "corco" is our hybrid. The paper's CORCO is "corco-released" or "corco-printed". The others are
            "frofi", "defr", "fr", "obj" and "cma-es". It may also be your own class, with `ask` and `tell`.
        bounds: SciPy's `Bounds`, or one (lower, upper) for each of D variables.
        population: Points in a generation.
        max_evaluations: Points in all. No more are ever asked for.
        seed: A whole number, or NumPy's `Generator` or `SeedSequence`. The same seed and the same told values
            give the same points.
        initial: Points (k, D) that replace the first k random members; "cma-es" takes one.
        options: The algorithm's own, such as `polish` of "corco" or `step` of "cma-es".
    """
    usual = {"population": population, "max_evaluations": max_evaluations, "seed": seed, "initial": initial}
    return optimizer_for(name, bounds, options, None, resumable=True, **usual)


def optimizer_for(
    name: str | type,
    bounds: BoundsLike,
    options: Mapping[str, Any],
    own_class: type | None = None,
    *,
    resumable: bool = True,
    **usual: Any,
) -> Optimizer:
    """Do `create_optimizer`'s work, also for the name that a config gives to the user's `own_class`."""
    from gait_opt.optimizers.own import OWN, OwnOptimizer, own_name  # That module needs `ALGORITHMS`.

    if not isinstance(name, str):
        own_class = name
        name = own_name(own_class)
    if name.startswith(OWN):
        return OwnOptimizer(name, own_class, bounds, options, resumable=resumable, **usual)
    known = options_of(name)
    for option in sorted(options.keys() - known):
        raise InputError(f"{name} has no option {option!r}; it has {', '.join(sorted(known)) or 'none'}")
    return ALGORITHMS[name](bounds, **usual, **options)


def options_of(name: str) -> set[str]:
    """Name the algorithm's own options. An unknown algorithm raises `InputError`."""
    if name not in ALGORITHMS:
        raise InputError(unknown_algorithm(name))
    return _keywords(ALGORITHMS[name]) - _keywords(Optimizer)


def check_options(name: str, options: Mapping[str, Any]) -> None:
    """Have the algorithm say now what is wrong with its `options`, and not hours later in a study."""
    optimizer_for(name, [(0, 1)] * 2, options, population=4, max_evaluations=4)


def option_value(value: object) -> object:
    """Read an option's text as the number or the truth value that it spells, if it spells one."""
    for convert in (json.loads, float) if isinstance(value, str) else ():
        with suppress(ValueError):
            return convert(str(value).lower())
    return value


def unknown_algorithm(name: object) -> str:
    """Say that there is no such algorithm, and which there are, with the nearest first."""
    close = difflib.get_close_matches(str(name)[:100], ALGORITHMS)
    return f"unknown algorithm {name!r}; choose from {', '.join(dict.fromkeys([*close, *ALGORITHMS]))}"


def _keywords(algorithm: type) -> set[str]:
    """Name the keywords of the class and of its bases, to which it passes on the rest."""
    return {name for base in algorithm.__mro__ for name in inspect.getfullargspec(base).kwonlyargs}
