"""Find walking gaits for the NAO humanoid, with a constrained optimizer that also stands alone."""

from importlib import import_module

TYPE_CHECKING = False  # This file runs before the command can provide for Ctrl-C, so it loads nothing.
if TYPE_CHECKING:
    from gait_opt import cec as cec
    from gait_opt.api.front import front as front
    from gait_opt.api.gait import Gait as Gait
    from gait_opt.api.gait import load_gait as load_gait
    from gait_opt.api.gait_problem import gait_problem as gait_problem
    from gait_opt.api.optimize import optimize as optimize
    from gait_opt.api.optimize import resume as resume
    from gait_opt.api.side_by_side import side_by_side as side_by_side
    from gait_opt.api.studies import benchmark as benchmark
    from gait_opt.api.studies import compare as compare
    from gait_opt.api.train import train as train
    from gait_opt.errors import GaitOptError as GaitOptError
    from gait_opt.errors import InputError as InputError
    from gait_opt.gaits.cpg import cpg_at as cpg_at
    from gait_opt.gaits.cpg import cpg_signals as cpg_signals
    from gait_opt.gaits.family import Family as Family
    from gait_opt.gaits.family import Parameter as Parameter
    from gait_opt.measures.walk import Walk as Walk
    from gait_opt.optimizers.algorithms import create_optimizer as create_optimizer
    from gait_opt.optimizers.minimize import Result as Result
    from gait_opt.optimizers.minimize import ShortBudgetWarning as ShortBudgetWarning
    from gait_opt.optimizers.minimize import minimize as minimize
    from gait_opt.optimizers.optimizer import Optimizer as Optimizer
    from gait_opt.optimizers.problem import Problem as Problem
    from gait_opt.report.gait_plots import plot_cpg as plot_cpg

    __version__: str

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
__all__ = list(_MODULES)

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
