"""One call from a problem to its solution, in the manner of `scipy.optimize`."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.optimizers.algorithms import optimizer_for
from gait_opt.optimizers.noise import REMEASUREMENT
from gait_opt.optimizers.optimizer import SMALLEST_POPULATION, Optimizer, Seed, whole_number
from gait_opt.optimizers.problem import Problem

# CORCO's learning stage is a share of the generations, and needs enough of them for P and A to part.
_WANTED_GENERATIONS, _TOO_FEW_GENERATIONS = 2000, 1000
_POPULATIONS = (20, 100)
_PAPERS = ("corco-released", "corco-printed")


class ShortBudgetWarning(UserWarning):
    """The paper's CORCO has constraints and under 1,000 generations, and may end infeasible.

    Use the algorithm "corco", or pass `ci=0`, which puts the constraints first.
    """


class BestSoFar(NamedTuple):
    """The best point's objective value and violation after `nfev` evaluations."""

    nfev: int
    fun: float
    violation: float


@dataclass(frozen=True)
class Result:
    """The best point found: the feasible one with the least objective, or else the least violating one."""

    x: Floats
    """The point, of shape (D,)."""
    fun: float
    """The objective's value at `x`. Where "corco" found noise, it is the mean of new evaluations there."""
    violation: float
    """The sum of what each constraint is broken by, beyond the tolerance of an equality."""
    feasible: bool
    """Whether the violation is 0. Where "corco" found noise, that includes a margin for doubt."""
    success: bool
    """Whether the point is feasible. No search of this kind can tell whether it has found the optimum."""
    message: str
    """Why the search ended, and what it found."""
    nfev: int
    """The number of evaluations."""
    nit: int
    """The number of generations. A generation is `population` evaluations."""
    ci: float
    """CORCO's correlation index. It is NaN while CORCO learns, and for other algorithms."""
    dv: float
    """CORCO's diversity variation. It is NaN while CORCO learns, and for other algorithms."""
    history: list[BestSoFar] = field(repr=False)
    """It has `(nfev, fun, violation)` after each generation. `np.array(result.history)` makes a table."""
    author: str = ""
    """The algorithm that made `x`. In the hybrid "corco" it is one of those that `Optimizer.author` names."""
    mean: Floats | None = None
    """The middle (D,) of the distribution of "cma-es", which under noise is surer than `x`, or else None."""


def minimize(
    problem: Problem,
    algorithm: str | type = "corco",
    *,
    max_evaluations: int | None = None,
    population: int | None = None,
    seed: Seed = None,
    initial: ArrayLike | None = None,
    callback: Callable[[Result], object] | None = None,
    **options: Any,
) -> Result:
    """Search for the feasible point of `problem` with the least objective value.

    Args:
        problem: The function, its bounds and its constraints.
        algorithm: "corco" is our hybrid of CORCO, SQP and CMA-ES. The paper's CORCO is "corco-released" or
            "corco-printed". The others are "frofi", "defr", "fr", "obj" and "cma-es". It may also be a class
            of your own, with `ask` and `tell`.
        max_evaluations: The budget, which is never exceeded. By default 20,000 a variable, at least 100,000.
        population: By default from 20 to 100, so that the budget lasts 2,000 generations if it can.
        seed: A whole number, or NumPy's `Generator` or `SeedSequence`. Equal seeds give equal results.
        initial: A point (D,) or points (k, D) to put in the first generation; "cma-es" takes one. The result
            is never worse than these.
        callback: Gets the result so far after each generation. To stop, return True or raise StopIteration.
        options: The algorithm's own, such as `polish` of "corco" or `step` of "cma-es".
    """
    if not isinstance(problem, Problem):
        raise InputError(f"minimize takes a Problem(objective, bounds, ...), not {problem!r}")
    if not (callback is None or callable(callback)):
        raise InputError(f"callback must be a function, not {callback!r}")
    if misplaced := options.keys() & {"bounds", "name"}:
        raise InputError(f"{min(misplaced)} is an argument of Problem, not of minimize")
    if max_evaluations is None:
        max_evaluations = max(100_000, 20_000 * problem.dim)
    if population is None:
        population = default_population(max_evaluations)
    usual = {"population": population, "max_evaluations": max_evaluations, "seed": seed, "initial": initial}
    optimizer = optimizer_for(algorithm, problem.bounds, options, None, resumable=False, **usual)
    may_run_short = algorithm in _PAPERS and options.get("ci") is None
    history: list[BestSoFar] = []
    author, best = optimizer.author, optimizer.best
    while not optimizer.done:
        f, g, h = problem.evaluate(optimizer.ask())
        if may_run_short and not optimizer.evaluations and (g.size or h.size):
            _warn_if_short(optimizer)
        optimizer.tell(f, g, h, problem.tolerance)
        if (latest := optimizer.best)[1:] != best[1:]:
            author, best = optimizer.author, latest
        if optimizer.evaluations < (len(history) + 1) * optimizer.population and not optimizer.done:
            continue  # A few points of a local search, or FROFI's mutant.
        history.append(BestSoFar(optimizer.evaluations, best.objective, best.violation))
        if callback is None:
            continue
        if _wants_to_stop(callback, _result(optimizer, history, author, "Searching")):
            return _result(optimizer, history, author, "The callback stopped the search")
    return _result(optimizer, history, author, "The budget is spent")


def default_population(max_evaluations: int) -> int:
    """Choose the paper's 100 members, or fewer where CORCO would run short of generations."""
    budget = whole_number("max_evaluations", max_evaluations, SMALLEST_POPULATION)
    least, most = _POPULATIONS
    return min(max(budget // _WANTED_GENERATIONS, least), most, budget)


def _warn_if_short(optimizer: Optimizer) -> None:
    generations = optimizer.max_evaluations // optimizer.population
    if generations < _TOO_FEW_GENERATIONS:
        warnings.warn(
            f"{optimizer.max_evaluations} evaluations give a population of {optimizer.population} only "
            f"{generations} generations. Below about {_TOO_FEW_GENERATIONS}, CORCO overrates the objective "
            "and may end infeasible. Raise max_evaluations, pass ci=0, or use the algorithm corco.",
            ShortBudgetWarning,
            stacklevel=3,
        )


def _wants_to_stop(callback: Callable[[Result], object], result: Result) -> bool:
    try:
        return bool(callback(result))
    except StopIteration:
        return True


def _result(optimizer: Optimizer, history: list[BestSoFar], author: str, stage: str) -> Result:
    x, objective, violation = optimizer.best
    if author == REMEASUREMENT:
        verdict = "feasible" if violation == 0 else "not surely feasible"
        finding = f"the values are noisy, so the best point was measured again, and it is {verdict}"
    elif violation == 0:
        finding = "the best point is feasible"
    elif math.isinf(objective):
        finding = "every point gave a NaN or infinite value"
    else:
        finding = f"no point was feasible, and the least violation is {violation:.3g}"
    diagnostics = optimizer.diagnostics()
    return Result(
        x=x.copy(),
        fun=objective,
        violation=violation,
        feasible=violation == 0,
        success=violation == 0,
        message=f"{stage}; {finding}.",
        nfev=optimizer.evaluations,
        nit=len(history),
        ci=diagnostics.get("ci", math.nan),
        dv=diagnostics.get("dv", math.nan),
        history=history.copy(),
        author=author,
        mean=optimizer.mean,
    )
