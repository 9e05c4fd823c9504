"""Choosing the winner among a search's best gaits, by trials that the search never saw."""

from dataclasses import replace

import numpy as np

from gait_opt.arrays import Floats, Integers
from gait_opt.evaluation.examination import examine, judge_of, judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import StageResult
from gait_opt.evaluation.setup import Setup
from gait_opt.evaluation.tasks.task import with_stop
from gait_opt.evaluation.trials import Stream, constraints_of, draw_trials, in_rounds, plain_trial, roll_out
from gait_opt.search.checkpoint import Checkpoint
from gait_opt.simulators.simulator import Simulator

_GAITS_A_TRIAL = 20  # A small search gets few trials, so that choosing never outlasts searching.
_MOST_EXAMINED = 3
_MOST_JUDGED, _MOST_MODEL_TRIALS = 6, 30  # on the maker's model, which costs ten times as much
_PACES, _MOST_FALLS = (1, 1.05, 1.1, 1.15, 1.2, 1.25), 0.07  # times the curriculum's; a share of the trials
_NEIGHBOUR = 0.25  # of the way from CMA-ES's mean to a good gait


def distinct(gaits: list[list[float]]) -> Floats:
    """The `gaits` without repeats, in their order. Shape (gaits, parameters)."""
    return np.array(list(dict.fromkeys(map(tuple, gaits))))


def candidates_of(checkpoint: Checkpoint, mean: Floats | None) -> Floats:
    """The gaits (n, parameters) to choose the winner from, likeliest first. `mean` is CMA-ES's, if any."""
    config = checkpoint.config
    lower, upper = config.in_order(config.bounds).T
    leaders, latest = ([one.parameters for one in kept] for kept in (checkpoint.leaders, checkpoint.latest))
    if not config.search.selection_trials:
        return distinct(leaders)
    # A best score is partly luck. The middle of good gaits lies further from the edge of falling.
    middles = [np.clip(np.mean(latest, axis=0), lower, upper).tolist()] if latest else []
    if mean is not None:
        middles.append(mean.tolist())
        if latest and config.constraints.max_drift_m:  # By chance, half of all gaits drift too far.
            middles += (mean + _NEIGHBOUR * (np.array(latest) - mean)).tolist()
    if checkpoint.average:  # Luck also makes that mean wander.
        middles.append(np.clip(checkpoint.average, lower, upper).tolist())
    start = [config.in_order(config.start_from).tolist()] if config.start_from else []
    earlier = [checkpoint.winner.array().tolist()] if checkpoint.winner else []
    return distinct([*earlier, *start, *leaders[:1], *middles, *latest, *leaders[1:]])


def confirm(simulator: Simulator, setup: Setup, gaits: Floats) -> Floats:
    """How far `gaits` (n, parameters) walk in the plain world, in m; NaN if they fall or break a limit."""
    plain = roll_out(simulator, setup, gaits, [plain_trial(setup)] * len(gaits), measured=len(gaits))
    broken = (constraints_of(setup, gaits, plain.excess) > 0).any(axis=1)
    return np.where(plain.fell | broken, np.nan, plain.displacement[:, 0])


def choose_winner(
    simulator: Simulator, setup: Setup, candidates: Floats, stages: list[StageResult], push_scale: float = 0
) -> GaitSpec | None:
    """The safest and fastest of the `candidates` (gaits, parameters), examined. None if none is feasible.

    Without trials to choose by, their order decides. `push_scale` is where the curriculum ended.
    """
    config, search = setup.config, setup.config.search
    count = min(search.selection_trials, max(2, search.population * search.generations // _GAITS_A_TRIAL))
    if count and len(candidates):
        entrants = candidates[~np.isnan(confirm(simulator, setup, candidates))][:count]
        candidates = entrants[race(simulator, setup, entrants, count, push_scale)]
    if count and len(candidates) and setup.is_pace.any():
        candidates = np.vstack([_hastened(simulator, setup, candidates[0], count), candidates[1:]])
    if judge_of(config) != config.simulator and len(candidates):
        return _on_the_model(simulator, setup, candidates[:_MOST_JUDGED], count, stages)
    for parameters in candidates[:_MOST_EXAMINED]:
        # The trials that chose the winner flatter it, so its figures come from others.
        found = examine(
            simulator,
            GaitSpec.from_array(config, parameters, setup.correction),
            count,
            count // 5,
            stream=Stream.RESULT,
        )
        if not (found.plain.fell or found.plain.broken):  # At its safe top speed, it may break a limit.
            return found.recorded(stages)
    return None


def _hastened(simulator: Simulator, setup: Setup, gait: Floats, count: int) -> Floats:
    """`gait` (parameters,) at the fastest pace at which it is still sure, in `count` whole walks with a stop.

    The curriculum set its pace for a whole generation, most of which is less sure than the best gait.
    """
    trials, best, furthest_m = draw_trials(setup, count, Stream.PACE), gait, 0.0
    for factor in _PACES:
        faster = np.where(setup.is_pace, setup.allowed_pace(factor * gait[setup.is_pace].item()), gait)
        played = roll_out(simulator, setup, np.tile(faster, (count, 1)), trials)
        distance_m = float(np.median(played.displacement[:, 0]))
        if played.fell.mean() > _MOST_FALLS or distance_m <= furthest_m:
            break
        best, furthest_m = faster, distance_m
    return best


def _on_the_model(
    simulator: Simulator, setup: Setup, finalists: Floats, count: int, stages: list[StageResult]
) -> GaitSpec | None:
    """The first of the `finalists` (n, parameters) that walks on the maker's model, examined there.

    One that keeps every limit there comes first. If none does, that is no reason to lose the search: a
    search ends right at its limits, and the model differs a little.
    """
    gaits = [GaitSpec.from_array(setup.config, parameters, setup.correction) for parameters in finalists]
    fails = np.isnan(confirm(simulator, judged(gaits[0]).setup, finalists))
    trials = min(count, _MOST_MODEL_TRIALS)
    for index in np.argsort(fails, kind="stable")[:_MOST_EXAMINED].tolist():
        # The reduced robot finds the top speed's margin in many trials. The model can only lower it.
        reduced = examine(simulator, gaits[index], count, stream=Stream.RESULT)
        if not (reduced.plain.fell or reduced.plain.broken):
            found = examine(simulator, judged(reduced.gait), trials, trials // 5, stream=Stream.RESULT)
            if not found.plain.fell:
                return found.recorded(stages)
    return None


def race(simulator: Simulator, setup: Setup, gaits: Floats, count: int, push_scale: float) -> Integers:
    """The indices of `gaits` (n, parameters), from the one with the best mean score in up to `count` trials.

    After each heat the worse half drops out, and the others' trials are doubled. The trials have the
    search's margin: without it, a gait that falls once in 25 too often gets through by luck.
    """
    order, totals, racing, played = np.arange(len(gaits)), np.zeros(len(gaits)), len(gaits), 0
    # Terms that only the plain world has then decide between equally sure gaits.
    if racing and any(term.plain_only for term in setup.task.terms):
        plain = roll_out(simulator, setup, gaits, [plain_trial(setup)] * len(gaits), len(gaits))
        totals = setup.task.score(plain.terms)
    while racing > 1 and played < count:
        heat, stop = order[:racing], max(played + 1, min(count, 2 * count // racing))
        totals[heat] += _total_scores(simulator, setup, gaits[heat], range(played, stop), push_scale)
        order[:racing] = heat[np.argsort(-totals[heat], kind="stable")]
        racing, played = (racing + 1) // 2, stop
    return order


def _total_scores(
    simulator: Simulator, setup: Setup, gaits: Floats, numbers: range, push_scale: float
) -> Floats:
    """The summed score of each of `gaits` (n, parameters) in the whole rounds of those selection trials."""
    task, size = setup.task, setup.task.round_size
    first = numbers.start // size * size
    stop = max(numbers.stop // size * size, first + size)
    scale = task.curriculum.for_finalists(push_scale) if task.curriculum else 1
    racing = setup.for_search(task.race_walk_s)
    trials = in_rounds(racing, draw_trials(setup, stop, Stream.SELECTION, push_scale=scale)[first:])
    each = [replace(trial, plan=with_stop(trial.plan, task.race_stop_s)) for trial in trials for _ in gaits]
    played = roll_out(simulator, racing, np.tile(gaits, (len(trials), 1)), each)
    return np.asarray(task.score(played.terms).reshape(len(trials), -1).sum(axis=0))
