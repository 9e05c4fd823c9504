"""The paper's Figures 2 to 10: the runs behind them, and their plots."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from gait_opt import cec
from gait_opt.arrays import Floats
from gait_opt.cec import paper
from gait_opt.files import replacing, write_atomically
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.optimizers.corco import PRINTED, weight_range
from gait_opt.optimizers.optimizer import whole_number
from gait_opt.optimizers.problem import Problem
from gait_opt.report.plot_style import BLUE, COLOURS, GREEN, GREY, ORANGE, Plot, plot

_CORCO = "corco-released"  # The paper's own, and not our hybrid.
_LOOKS = 500  # At the population, in a run.
# The paper does not define its ATF1 to ATF3. These functions are of the kinds that it describes.
_LIKE_THE_ATFS = {
    8: ("g11", "an equality"),
    9: ("g24", "two feasible regions"),
    10: ("g06", "an optimum on the edge"),
}
_G06_CRESCENT = np.array([[13.0, 16.0], [0.0, 10.0]])
_ATF_BUDGET = paper.Budget(40_000, 40)


def write_figures(folder: Path, seed: int, evaluations: int | None = None) -> Iterator[str]:
    """Write figure-2.svg to figure-10.svg, and give a line on each. `evaluations` is for every run."""
    if evaluations is not None:
        whole_number("--evaluations", evaluations, 1000)
    folder.mkdir(parents=True, exist_ok=True)
    with replacing(folder, [f"figure-{number}.svg" for number in range(2, 11)]):
        for number, drawn, caption in _figures(seed, evaluations):
            write_atomically(path := folder / f"figure-{number}.svg", drawn.file())
            yield f"{path}: {caption}"


def _figures(seed: int, evaluations: int | None) -> Iterator[tuple[int, Plot, str]]:
    yield 2, weights([(0.4, 0.2)]), "the range of the objective's weights"
    yield 3, weights([(ci, 0.2) for ci in (0.1, 0.4, 0.7)]), "a larger CI delays their fall"
    yield 4, weights([(0.4, dv) for dv in (0.3, 0.2, 0.1)]), "a larger DV widens their range"
    g11 = cec.load("cec2006", "g11")
    yield 6, contours(g11), "g11's objective and violation"
    yield 7, *_violations(g11, paper.budget("cec2006", None), seed, evaluations)
    for number, (name, kind) in _LIKE_THE_ATFS.items():
        problem = cec.load("cec2006", name)
        populations, _ = _follow(problem, _CORCO, _ATF_BUDGET, seed, evaluations)
        generations = list(populations)
        shown = [generations[round(share * (len(generations) - 1))] for share in (0, 0.07, 0.3, 1)]
        window = _G06_CRESCENT if name == "g06" else problem.bounds
        drawn = snapshots(problem, [(t, populations[t][:, :2]) for t in shown], window)
        yield number, drawn, f"the population on {name}, with {kind}, in place of ATF{number - 7}"
    # Last, since it alone needs a download.
    yield 5, *_violations(cec.load("cec2010", "C09", 10), paper.budget("cec2010", 10), seed, evaluations)


def _violations(
    problem: Problem, budget: paper.Budget, seed: int, evaluations: int | None
) -> tuple[Plot, str]:
    curves, findings = {}, []
    for name, algorithm in {"FR": "fr", "OBJ": "obj", _CORCO: _CORCO}.items():
        populations, diagnostics = _follow(problem, algorithm, budget, seed, evaluations)
        curves[name] = curve = np.array([(t, rows[:, -1].min()) for t, rows in populations.items()])
        feasible = curve[curve[:, 1] == 0, 0]
        findings.append(f"{name} {f'by generation {feasible[0]:.0f}' if len(feasible) else 'never'}")
    caption = (
        f"on {problem.name}, CI is {diagnostics['ci']:.2f}. First feasible member: {', '.join(findings)}"
    )
    return violations(problem.name, curves), caption


def _follow(
    problem: Problem, algorithm: str, budget: paper.Budget, seed: int, evaluations: int | None
) -> tuple[dict[int, Floats], dict[str, float]]:
    """Give the population at some generations of a run, as rows of x, f and G, and its diagnostics."""
    size, evaluations = budget.population, evaluations or budget.max_evaluations
    optimizer = create_optimizer(
        algorithm, problem.bounds, population=size, max_evaluations=evaluations, seed=seed
    )
    populations = {}
    for generation in range(evaluations // size):
        optimizer.tell(*problem.evaluate(optimizer.ask()))
        if generation % max(evaluations // size // _LOOKS, 1) == 0:
            populations[generation] = np.array(optimizer.state()["members"], dtype=float)
    return populations, optimizer.diagnostics()


_GENERATIONS = 5000
_FLOOR = 1e-15  # Added to a violation, so that 0 shows on a logarithmic axis.


@plot(3.0)
def weights(figure: Figure, settings: list[tuple[float, float]]) -> None:
    """Plot equations 11 and 12, for each (CI, DV)."""
    axes, generations = figure.subplots(), np.linspace(0, _GENERATIONS, 201)
    for (ci, dv), colour in zip(settings, COLOURS, strict=False):
        low, high = np.array([weight_range(t / _GENERATIONS, ci, dv, PRINTED.alpha) for t in generations]).T
        axes.fill_between(generations, low, high, color=colour, alpha=0.15, linewidth=0)
        axes.plot(generations, low, "--", color=colour)
        axes.plot(generations, high, color=colour, label=f"CI {ci:g}, DV {dv:g}")
    axes.set(xlabel="Generation", ylabel="Weight of f: lb (dashed) to ub")
    figure.legend(loc="outside upper center", ncols=3)


@plot(3.0)
def violations(figure: Figure, function: str, curves: dict[str, Floats]) -> None:
    """Plot each algorithm's curve, whose rows are a generation and the population's least violation."""
    axes = figure.subplots()
    for (name, curve), dashes in zip(curves.items(), (":", "--", "-"), strict=True):
        axes.semilogy(curve[:, 0], curve[:, 1] + _FLOOR, dashes, label=name)
    axes.set(xlabel="Generation", ylabel=f"Least violation on {function}, + {_FLOOR:g}")
    figure.legend(loc="outside upper center", ncols=3)


@plot(2.7)
def contours(figure: Figure, problem: Problem) -> None:
    """Plot the objective and the violation of a problem of two variables."""
    x1, x2, f, g, h = _on_a_grid(problem, problem.bounds)
    violation = np.maximum(g, 0).sum(axis=2) + np.abs(h).sum(axis=2)
    panels = zip(figure.subplots(1, 2, sharey=True), (f, violation), ("Objective", "Violation"), strict=True)
    for axes, values, title in panels:
        axes.contour(x1, x2, values, colors=BLUE, linewidths=0.8).clabel(fontsize=8)
        for equality in h.transpose(2, 0, 1):
            axes.contour(x1, x2, equality, [0], colors=GREEN)
        axes.set(title=title, xlabel="$x_1$", ylabel="$x_2$")
        axes.label_outer()


@plot(4.8)
def snapshots(
    figure: Figure, problem: Problem, populations: list[tuple[int, Floats]], window: Floats
) -> None:
    """Plot the points (n, 2) of four generations. All but the first zoom in on the bounds `window`."""
    views = [problem.bounds, window, window, window]
    for axes, view, (generation, points) in zip(figure.subplots(2, 2).flat, views, populations, strict=True):
        x1, x2, f, g, h = _on_a_grid(problem, view)
        axes.contour(x1, x2, f, colors=GREY, linewidths=0.4, linestyles="solid")
        if g.size:
            axes.contourf(x1, x2, g.max(axis=2), [-np.inf, 0], colors=GREEN, alpha=0.3)
        for equality in h.transpose(2, 0, 1):
            axes.contour(x1, x2, equality, [0], colors=GREEN)
        inside = ((points >= view[:, 0]) & (points <= view[:, 1])).all(axis=1)
        axes.plot(*points[inside].T, ".", color=ORANGE, clip_on=False)
        axes.set(title=f"Generation {generation}", xlabel="$x_1$", ylabel="$x_2$")
    figure.suptitle(f"The population of {_CORCO} on {problem.name}. Green is feasible", fontsize=10)


def _on_a_grid(problem: Problem, bounds: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Give x1, x2 and f, each (n, n), and g and h, each (n, n, constraints), within `bounds` (2, 2)."""
    side = 200
    x1, x2 = np.meshgrid(*(np.linspace(low, high, side) for low, high in bounds))
    f, g, h = problem.evaluate(np.column_stack([x1.ravel(), x2.ravel()]))
    return x1, x2, f.reshape(side, side), g.reshape(side, side, g.shape[1]), h.reshape(side, side, h.shape[1])
