"""The search for a gait, a generation at a time. It does no I/O: its whole state is a `Checkpoint`.

The config's algorithm explores. If the config has a finishing stage, CMA-ES then refines the best gaits.
"""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.config.settings import Config
from gait_opt.evaluation.scores import FIXED_DRAW, FIXED_HARDSHIP, Contenders, Scores
from gait_opt.evaluation.tasks import task_of
from gait_opt.gaits.episode import LEAD_IN_S
from gait_opt.optimizers.algorithms import create_optimizer
from gait_opt.optimizers.cma_es import CmaEs
from gait_opt.optimizers.optimizer import Optimizer
from gait_opt.search.winner import candidates_of, choose_winner, confirm, distinct
from gait_opt.simulators.simulator import Simulator
from gait_opt.storage.checkpoint import Candidate, Checkpoint
from gait_opt.storage.gait_file import GaitFile, Results, StageResult
from gait_opt.storage.history import Generation

FINISHER = "cma-es"
# Score lost for a unit of violation. A Lagrangian would take its scale from the penalty for a fall, and
# then chase slack in place of distance.
_PENALTY = 3.0
_KEPT = 8  # leaders, and latest generations' best gaits
_NEAR_BEST = 0.4  # of the best scout's score. A scout that lags by more has another kind of gait.
_HARDSHIP_GAIN = 0.1
_LEAST_PUSH, _HARDENING = 0.7, 40  # of the config's pushes, which the search's reach by this generation
_MEMORY = 0.93  # of the running average: about 14 generations
_NOTHING_YET = Generation(0, "", 0, 0, 0, math.nan, math.nan, math.nan, math.nan, 0.0)


def first_checkpoint(config: Config) -> Checkpoint:
    """The state before the first generation."""
    return Checkpoint(config=config, handover=planned_handover(config))


def planned_handover(config: Config) -> int | None:
    """The generation after which the finishing stage takes over, if there is one."""
    search = config.search
    if search.finish_share == 1 or (search.finish_share and config.start_from):
        return 0
    if not search.finish_share or search.algorithm == FINISHER:
        return None
    return max(1, round(search.generations * (1 - search.finish_share)))


def planned_work(checkpoint: Checkpoint, generations: int) -> Floats:
    """The simulated seconds that a gait takes, summed up to each generation. Shape (generations + 1,)."""
    early, late = (
        config.robustness.worlds * (LEAD_IN_S + config.problem.walk_s)
        for config in (checkpoint.config.while_scouting(), checkpoint.config.while_searching())
    )
    return np.cumsum(np.where(np.arange(generations + 1) <= checkpoint.scouting_generations, early, late))


class Search:
    """Call `advance` until `done`, then `finish`."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self.checkpoint, self._config, self._task = checkpoint, checkpoint.config, task_of(checkpoint.config)
        self._bounds = self._config.in_order(self._config.bounds)
        self._free = self._bounds[:, 0] < self._bounds[:, 1]
        self.last = Generation.from_line(checkpoint.history[-1]) if checkpoint.history else _NOTHING_YET
        self._finishing = checkpoint.handover is not None and self.last.generation > checkpoint.handover
        self._optimizer = self._create_optimizer(self._first_gaits())
        if checkpoint.optimizer is not None:
            self._optimizer.restore(checkpoint.optimizer)

    @property
    def done(self) -> bool:
        return self.last.generation >= self._config.search.generations

    def advance(self, simulator: Simulator) -> None:
        """Score one generation."""
        began, checkpoint = time.perf_counter(), self.checkpoint
        if self.last.generation == checkpoint.handover:
            self._hand_over()
        generation, rounds = self.last.generation + 1, []
        budget = (generation - self._optimizer_start) * self._config.search.population
        # Some algorithms at times ask for a few gaits only, so a generation can take more than one round.
        while self._optimizer.evaluations < budget:
            gaits = self._complete(self._optimizer.ask())
            scores = self._score(simulator, gaits, self._optimizer.contenders)
            self._optimizer.tell(-scores.score, scores.constraints)
            self._keep_best(simulator, gaits, scores)
            rounds.append(scores)

        self.last = self._row(rounds, time.perf_counter() - began)
        if self._task.upright_goal and self._algorithm == FINISHER:
            change = _HARDSHIP_GAIN * (self.last.upright_share - self._task.upright_goal)
            # A robot that often falls unpushed would else never meet a real push.
            least = min(generation / _HARDENING, 1) * _LEAST_PUSH / self._config.robustness.search_margin
            checkpoint.hardship = min(max(checkpoint.hardship + change, least), 1)
        if (mean := self._mean()) is not None:
            checkpoint.average = (mean + _MEMORY * (np.array(checkpoint.average or mean) - mean)).tolist()
        checkpoint.history.append(self.last.to_line())
        checkpoint.optimizer = self._optimizer.state()

    def score_again(self, simulator: Simulator) -> None:
        """Replace the scores that other physics gave, and go on from the gaits that had the best of them."""
        checkpoint = self.checkpoint
        kept = [one.parameters for one in checkpoint.leaders + checkpoint.latest]
        kept += [checkpoint.winner.array().tolist()] if checkpoint.winner else []
        gaits = distinct(kept or self._complete(self._optimizer.best.x[None]).tolist())
        checkpoint.leaders, checkpoint.latest, checkpoint.stale_scores = [], [], False
        scores = self._score(simulator, gaits, None)
        self._keep_best(simulator, gaits, scores, latest=_KEPT)
        if not self.done:
            checkpoint.restarted = 0 if self.last.generation == checkpoint.handover else self.last.generation
            self._optimizer = self._create_optimizer(gaits[np.argsort(-scores.score, kind="stable")])

    def finish(self, simulator: Simulator) -> None:
        """Choose the winner, if any gait was upright and feasible."""
        checkpoint = self.checkpoint
        checkpoint.finished = True
        candidates = candidates_of(checkpoint, self._mean())
        checkpoint.winner = choose_winner(
            simulator, self._config, candidates, self.best_so_far(), self._stages(), checkpoint.hardship
        )

    def best_so_far(self) -> GaitFile | None:
        """The upright, feasible gait with the best score in the search."""
        if not self.checkpoint.leaders:
            return None
        leader, finished = self.checkpoint.leaders[0], self.checkpoint.finished
        assert leader.distance_m is not None
        results = Results(distance_m=leader.distance_m, finished=finished, stages=self._stages(), trials=None)
        parameters = self._config.by_name(np.array(leader.parameters))
        return GaitFile(parameters=parameters, results=results, config=self._config)

    @property
    def _algorithm(self) -> str:
        return FINISHER if self._finishing else self._config.search.algorithm

    @property
    def _stage_start(self) -> int:
        return (self.checkpoint.handover or 0) if self._finishing else 0

    @property
    def _optimizer_start(self) -> int:
        return max(self._stage_start, self.checkpoint.restarted)

    @property
    def _scout_leads(self) -> bool:
        """Whether the record is still a scout's, whose score does not compare with later ones."""
        leaders, first = self.checkpoint.leaders, self.checkpoint.first_stage
        return bool(
            self.checkpoint.scouting_generations and leaders and first and leaders[0].score == first.score
        )

    def _score(self, simulator: Simulator, gaits: Floats, contenders: Contenders | None) -> Scores:
        # CMA-ES keeps no old scores to compare with, so it can have new worlds in every generation.
        draw, hardship = FIXED_DRAW, FIXED_HARDSHIP
        if self._algorithm == FINISHER:
            # It also learns from the whole ranking, which is not known until every gait is tried.
            draw, hardship, contenders = self.last.generation + 1, self.checkpoint.hardship, None
        scouting = self.checkpoint.scouting_generations and not self._finishing
        config = self._config.while_scouting() if scouting else self._config.while_searching()
        return self._task.score(simulator, config, gaits, draw, hardship, contenders)

    def _create_optimizer(self, initial: Floats | None) -> Optimizer:
        """`initial` is whole gaits (n, parameters), likeliest first."""
        search, handover = self._config.search, self.checkpoint.handover
        stage_end = handover if handover and not self._finishing else search.generations
        # A local search takes slopes from tiny steps, at which a walk's score is only noise.
        options: dict[str, Any] = {"polish": False} if self._algorithm == "corco" else {}
        if self._algorithm == FINISHER and (self._finishing or initial is not None):
            # A gait to start from was refined before, and most large steps away from it are falls.
            step = search.finish_step / 3 if self._config.start_from else search.finish_step
            # Along the ridge on which scouts lie, long steps are safe.
            longest = min((2 if self.checkpoint.scouting_generations else 1.5) * search.finish_step, 1)
            options = {"step": step, "max_step": longest, "penalty": _PENALTY}
            options["min_step"] = min(search.least_step, step)
        most = 1 if self._algorithm == FINISHER else search.population
        return create_optimizer(
            self._algorithm,
            self._bounds[self._free],
            population=search.population,
            max_evaluations=max(stage_end - self._optimizer_start, 1) * search.population,
            seed=self._config.seed,
            initial=None if initial is None else initial[:most, self._free],
            **options,
        )

    def _first_gaits(self) -> Floats | None:
        """The gait to start from, or the family's start values, or None for a random population."""
        config = self._config
        starts = config.family.start_values(config.body)
        if starts is None:
            return config.in_order(config.start_from)[None] if config.start_from else None
        # Such a family has too many parameters for a random gait to stand, so all the first ones are near.
        lower, upper = self._bounds.T
        steps = np.random.default_rng(config.seed).normal(size=(config.search.population, len(lower)))
        steps[0] = 0
        around = (
            config.in_order(config.start_from or starts) + config.search.finish_step * (upper - lower) * steps
        )
        return np.asarray(around.clip(lower, upper))

    def _hand_over(self) -> None:
        checkpoint, initial = self.checkpoint, self._first_gaits()
        if self.last.generation:
            checkpoint.first_stage = self._stage_result()
            best = [one.parameters for one in checkpoint.leaders[:1]]
            initial = np.array(best) if best else self._complete(self._optimizer.best.x[None])
        self._finishing = True
        self._optimizer = self._among_scouts() if self._scout_leads else self._create_optimizer(initial)

    def _among_scouts(self) -> CmaEs:
        """The finisher, amid the good scouts. A single one is often on a bound, and about to fall."""
        leader = self.checkpoint.leaders[0]
        others = self._optimizer.feasible_members(_NEAR_BEST * abs(leader.score) - leader.score)
        scouts = distinct([leader.parameters, *self._complete(others).tolist()])
        finisher = self._create_optimizer(scouts.mean(axis=0, keepdims=True).clip(*self._bounds.T))
        assert isinstance(finisher, CmaEs)
        finisher.stretch_along(scouts[:, self._free])
        return finisher

    def _complete(self, points: Floats) -> Floats:
        """Whole gaits from the optimizer's points, which lack the parameters that the bounds fix."""
        gaits = np.tile(self._bounds[:, 0], (len(points), 1))
        gaits[:, self._free] = points
        return gaits

    def _mean(self) -> Floats | None:
        """The gait (parameters,) in the middle of CMA-ES's distribution, if that is the optimizer."""
        return self._complete(self._optimizer.mean[None])[0] if isinstance(self._optimizer, CmaEs) else None

    def _keep_best(self, simulator: Simulator, gaits: Floats, scores: Scores, latest: int = 1) -> None:
        checkpoint = self.checkpoint
        order = [i for i in np.argsort(-scores.score, kind="stable") if scores.proven[i]]
        found = [Candidate(parameters=gaits[i].tolist(), score=scores.score[i]) for i in order]
        checkpoint.latest = (found[:latest] + checkpoint.latest)[:_KEPT]
        # A record counts once the gait has also walked the whole plain episode within every limit.
        record = checkpoint.leaders[0].score if checkpoint.leaders and not self._scout_leads else -math.inf
        if claims := [one for one in found[: latest + 1] if one.score > record]:
            distances = confirm(simulator, self._config, np.array([one.parameters for one in claims]))
            confirmed = [
                one.model_copy(update={"distance_m": distance})
                for one, distance in zip(claims, distances.tolist(), strict=True)
                if not math.isnan(distance)
            ]
            checkpoint.leaders = (confirmed + checkpoint.leaders)[:_KEPT]

    def _row(self, rounds: list[Scores], seconds: float) -> Generation:
        last, stage = self.last, self._stage_result()
        row = Generation(
            generation=last.generation + 1,
            stage=self._algorithm,
            gaits=last.gaits + sum(len(scores.score) for scores in rounds),
            episodes=last.episodes + sum(scores.episodes for scores in rounds),
            blow_ups=last.blow_ups + sum(scores.blow_ups for scores in rounds),
            best_score=math.nan if stage.score is None else stage.score,
            best_distance_m=math.nan if stage.distance_m is None else stage.distance_m,
            upright_share=float(np.concatenate([scores.upright for scores in rounds]).mean()),
            feasible_share=float(np.concatenate([scores.feasible for scores in rounds]).mean()),
            seconds=round(last.seconds + seconds, 3),
        )
        return replace(row, **self._optimizer.diagnostics())  # type: ignore[arg-type]

    def _stages(self) -> list[StageResult]:
        return [stage for stage in (self.checkpoint.first_stage, self._stage_result()) if stage]

    def _stage_result(self) -> StageResult:
        leaders, earlier = self.checkpoint.leaders, self.checkpoint.first_stage
        return StageResult(
            algorithm=self._algorithm,
            generations=self.last.generation - self._stage_start,
            episodes=self.last.episodes - (earlier.episodes if earlier else 0),
            score=leaders[0].score if leaders else None,
            distance_m=leaders[0].distance_m if leaders else None,
        )
