"""Find walking gaits for the NAO humanoid, with a constrained optimizer that also stands alone."""

from importlib import import_module
from typing import TYPE_CHECKING

from gait_opt.errors import GaitOptError, InputError

if TYPE_CHECKING:
    from gait_opt.optimizers.algorithms import create_optimizer
    from gait_opt.optimizers.minimize import Result, ShortBudgetWarning, minimize
    from gait_opt.optimizers.optimizer import Optimizer
    from gait_opt.optimizers.problem import Problem

__all__ = [
    "GaitOptError",
    "InputError",
    "Optimizer",
    "Problem",
    "Result",
    "ShortBudgetWarning",
    "create_optimizer",
    "minimize",
]

# Imported on first use, so that `gait-opt --help` does not wait for NumPy.
_MODULES = {
    "Optimizer": "optimizer",
    "Problem": "problem",
    "Result": "minimize",
    "ShortBudgetWarning": "minimize",
    "create_optimizer": "algorithms",
    "minimize": "minimize",
}

if not TYPE_CHECKING:  # Type checkers would take this as leave to import any name at all.

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'gait_opt' has no attribute {name!r}")
        return getattr(import_module(f"gait_opt.optimizers.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
