"""Find walking gaits for the NAO humanoid, with a constrained optimizer that also stands alone."""

from importlib import import_module

TYPE_CHECKING = False  # This file runs before the command can provide for Ctrl-C, so it loads nothing.
if TYPE_CHECKING:
    from gait_opt import cec as cec
    from gait_opt.api.front import front
    from gait_opt.api.gait import Gait, load_gait
    from gait_opt.api.gait_problem import gait_problem
    from gait_opt.api.optimize import optimize, resume
    from gait_opt.api.side_by_side import side_by_side
    from gait_opt.api.studies import benchmark, compare
    from gait_opt.api.train import train
    from gait_opt.errors import GaitOptError, InputError
    from gait_opt.gaits.cpg import cpg_at, cpg_signals
    from gait_opt.gaits.family import Family, Parameter
    from gait_opt.measures.walk import Walk
    from gait_opt.optimizers.algorithms import create_optimizer
    from gait_opt.optimizers.minimize import Result, ShortBudgetWarning, minimize
    from gait_opt.optimizers.optimizer import Optimizer
    from gait_opt.optimizers.problem import Problem
    from gait_opt.report.gait_plots import plot_cpg

    __version__: str

__all__ = [
    "Family",
    "Gait",
    "GaitOptError",
    "InputError",
    "Optimizer",
    "Parameter",
    "Problem",
    "Result",
    "ShortBudgetWarning",
    "Walk",
    "benchmark",
    "compare",
    "cpg_at",
    "cpg_signals",
    "create_optimizer",
    "front",
    "gait_problem",
    "load_gait",
    "minimize",
    "optimize",
    "plot_cpg",
    "resume",
    "side_by_side",
    "train",
]

# Imported on first use, so that `gait-opt --help` does not wait for NumPy.
_MODULES = {
    "Family": "gaits.family",
    "Gait": "api.gait",
    "GaitOptError": "errors",
    "InputError": "errors",
    "Optimizer": "optimizers.optimizer",
    "Parameter": "gaits.family",
    "Problem": "optimizers.problem",
    "Result": "optimizers.minimize",
    "ShortBudgetWarning": "optimizers.minimize",
    "Walk": "measures.walk",
    "benchmark": "api.studies",
    "compare": "api.studies",
    "cpg_at": "gaits.cpg",
    "cpg_signals": "gaits.cpg",
    "create_optimizer": "optimizers.algorithms",
    "front": "api.front",
    "gait_problem": "api.gait_problem",
    "load_gait": "api.gait",
    "minimize": "optimizers.minimize",
    "optimize": "api.optimize",
    "plot_cpg": "report.gait_plots",
    "resume": "api.optimize",
    "side_by_side": "api.side_by_side",
    "train": "api.train",
}

if not TYPE_CHECKING:  # Type checkers would take this as leave to import any name at all.

    def __getattr__(name: str) -> object:
        if name == "cec":
            return import_module("gait_opt.cec")
        if name == "__version__":
            return import_module("importlib.metadata").version("gait-opt")
        if name not in _MODULES:
            raise AttributeError(f"module 'gait_opt' has no attribute {name!r}")
        return getattr(import_module(f"gait_opt.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "cec", "__version__"})
