"""The optimizers by name."""

import inspect
from importlib import import_module
from typing import Any

from numpy.typing import ArrayLike

from gait_opt.errors import InputError
from gait_opt.optimizers.bounds import BoundsLike
from gait_opt.optimizers.optimizer import Optimizer, Seed

ALGORITHMS = {
    "corco": ("hybrid", "RefinedCorco"),
    "corco-released": ("corco", "Corco"),
    "corco-printed": ("corco", "PrintedCorco"),
    "frofi": ("frofi", "Frofi"),
    "defr": ("baselines", "Defr"),
    "fr": ("baselines", "Fr"),
    "obj": ("baselines", "Obj"),
    "cma-es": ("cma_es", "CmaEs"),
}
"""Each one's module and class. They are imported on use."""


def create_optimizer(
    name: str,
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
        name: "corco", "corco-released", "corco-printed", "frofi", "defr", "fr", "obj" or "cma-es".
        bounds: SciPy's `Bounds`, or one (lower, upper) for each of D variables.
        population: Points in a generation.
        max_evaluations: Points in all. No more are ever asked for.
        seed: A whole number, or NumPy's `Generator` or `SeedSequence`. Equal seeds give equal points.
        initial: Points (k, D) to put in the first generation; "cma-es" takes one.
        options: The algorithm's own, such as `polish` of "corco" or `step` of "cma-es".
    """
    known = options_of(name)
    for option in sorted(options.keys() - known):
        raise InputError(f"{name} has no option {option!r}; it has {', '.join(sorted(known)) or 'none'}")
    return _class_of(name)(
        bounds, population=population, max_evaluations=max_evaluations, seed=seed, initial=initial, **options
    )


def require_known(name: str) -> None:
    """Raise `InputError` unless `name` is an algorithm."""
    if name not in ALGORITHMS:
        raise InputError(f"unknown algorithm {name!r}; choose from {', '.join(ALGORITHMS)}")


def options_of(name: str) -> set[str]:
    """The names of the algorithm's own options."""
    return _keywords(_class_of(name)) - _keywords(Optimizer)


def _class_of(name: str) -> type[Optimizer]:
    require_known(name)
    module, class_name = ALGORITHMS[name]
    algorithm: type[Optimizer] = getattr(import_module(f"gait_opt.optimizers.{module}"), class_name)
    return algorithm


def _keywords(algorithm: type) -> set[str]:
    """Those of the class and of its bases, to which it passes on the rest."""
    return {name for base in algorithm.__mro__ for name in inspect.getfullargspec(base).kwonlyargs}
