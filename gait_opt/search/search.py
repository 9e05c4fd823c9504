"""The search for a gait, a generation at a time. It does no I/O: its whole state is a `Checkpoint`."""

import math
import time
from dataclasses import replace
from itertools import pairwise

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import Results, StageResult
from gait_opt.evaluation.scoring import Contenders, Scores, score_in_fixed_worlds, score_in_fresh_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.search.checkpoint import Candidate, Checkpoint, Generation
from gait_opt.search.gaits_table import Row
from gait_opt.search.stages import FINISHER, Handover, Stage, stages_of
from gait_opt.search.winner import candidates_of, choose_winner, confirm, distinct
from gait_opt.simulators.simulator import Simulator

KEPT = 8  # leaders, and latest generations' best gaits
_MEMORY = 0.93  # of the running average: about 14 generations
_NOTHING_YET = Generation(0, "", 0, 0, 0, math.nan, math.nan, math.nan, math.nan, 0.0)


class GaitSearch:
    """Runs the stages in turn. Call `advance` until `done`, then `finish`."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self.checkpoint = checkpoint
        self._setup = replace(resolve(checkpoint.config), fewest_compiled=1)  # It compiles the law anyway.
        self._stages = stages_of(self._setup, checkpoint.handover)
        self.last = self._row_of(len(checkpoint.history))
        self._number = sum(stage.end < self.last.generation for stage in self._stages)
        if checkpoint.optimizer is None:
            self.optimizer = self.stage.begin(self.stage, None)
        else:
            self.optimizer = self.stage.optimizer(self._optimizer_start)
            self.optimizer.restore(checkpoint.optimizer)

    @property
    def stage(self) -> Stage:
        """The stage of the latest generation."""
        return self._stages[self._number]

    @property
    def done(self) -> bool:
        return self.last.generation >= self._setup.config.search.generations

    def advance(self, simulator: Simulator) -> list[Row]:
        """Score one generation. Returns a row of gaits.csv for each of its gaits."""
        began, checkpoint = time.perf_counter(), self.checkpoint
        if self.last.generation == self.stage.end:
            before = Handover(self.stage, self.optimizer, next(iter(checkpoint.leaders), None))
            self._number += 1
            self.optimizer = self.stage.begin(self.stage, before)
        stage, generation, rounds = self.stage, self.last.generation + 1, []
        tried: list[Row] = []
        # Some algorithms at times ask for a few gaits only, so a generation can take more than one round.
        while self.optimizer.evaluations < (generation - self._optimizer_start) * self.optimizer.population:
            gaits = stage.gaits_at(self.optimizer.ask())
            scores = self.score(simulator, gaits, self.optimizer.contenders)
            self.optimizer.tell(-scores.score, scores.constraints_for(stage.setup.task))
            self.keep_best(simulator, gaits, scores)
            rounds.append(scores)
            tried += _rows(generation, stage, gaits, scores)

        self.last = self._next_row(rounds, time.perf_counter() - began)
        if stage.fresh_worlds and (curriculum := stage.setup.task.curriculum):
            checkpoint.push_scale = curriculum.next_scale(
                checkpoint.push_scale, generation, self.last.upright_share
            )
        if (mean := self._mean()) is not None:
            checkpoint.average = (mean + _MEMORY * (np.array(checkpoint.average or mean) - mean)).tolist()
        checkpoint.history.append(self.last.to_line())
        checkpoint.optimizer = self.optimizer.state()
        return tried

    def score(self, simulator: Simulator, gaits: Floats, contenders: Contenders | None = None) -> Scores:
        """Score `gaits` (n, parameters) as the next generation of the present stage would."""
        if self.stage.fresh_worlds:
            generation, push_scale = self.last.generation + 1, self.checkpoint.push_scale
            return score_in_fresh_worlds(simulator, self.stage.setup, gaits, generation, push_scale)
        return score_in_fixed_worlds(simulator, self.stage.setup, gaits, contenders)

    def keep_best(self, simulator: Simulator, gaits: Floats, scores: Scores, latest: int = 1) -> None:
        """Remember the `latest` best of `gaits` (n, parameters), and any that sets a record."""
        checkpoint = self.checkpoint
        order = [i for i in np.argsort(-scores.score, kind="stable") if scores.proven[i]]
        found = [Candidate(parameters=gaits[i].tolist(), score=scores.score[i]) for i in order]
        checkpoint.latest = (found[:latest] + checkpoint.latest)[:KEPT]
        is_a_scouts = checkpoint.record_stage < self._number and self._stages[checkpoint.record_stage].scouts
        record = checkpoint.leaders[0].score if checkpoint.leaders and not is_a_scouts else -math.inf
        # A record counts once the gait has also walked the whole plain episode within every limit.
        if claims := [one for one in found[: latest + 1] if one.score > record]:
            distances = confirm(simulator, self._setup, np.array([one.parameters for one in claims]))
            confirmed = [
                one.model_copy(update={"distance_m": distance})
                for one, distance in zip(claims, distances.tolist(), strict=True)
                if not math.isnan(distance)
            ]
            if confirmed:
                checkpoint.leaders, checkpoint.record_stage = (
                    (confirmed + checkpoint.leaders)[:KEPT],
                    self._number,
                )

    def finish(self, simulator: Simulator) -> None:
        """Choose the winner, if any gait was upright and feasible."""
        checkpoint = self.checkpoint
        checkpoint.finished = True
        candidates = candidates_of(checkpoint, self._mean())
        checkpoint.winner = choose_winner(
            simulator, self._setup, candidates, self.best_so_far(), self._results(), checkpoint.push_scale
        )

    def best_so_far(self) -> GaitSpec | None:
        """The upright, feasible gait with the best score in the search."""
        if not self.checkpoint.leaders:
            return None
        leader, finished, config = self.checkpoint.leaders[0], self.checkpoint.finished, self._setup.config
        assert leader.distance_m is not None
        results = Results(
            distance_m=leader.distance_m, finished=finished, stages=self._results(), trials=None
        )
        return GaitSpec(
            parameters=config.by_name(np.array(leader.parameters)), results=results, config=config
        )

    def best_attempt(self) -> Floats:
        """The gait (parameters,) that the optimizer thinks most of, even if it falls or breaks a limit."""
        return np.asarray(self.stage.gaits_at(self.optimizer.best.x[None])[0])

    @property
    def _optimizer_start(self) -> int:
        """The generation after which the present optimizer was made."""
        return max([self.checkpoint.restarted, *(stage.end for stage in self._stages[: self._number])])

    def _mean(self) -> Floats | None:
        """The gait (parameters,) in the middle of the optimizer's distribution, if it has one."""
        mean = self.optimizer.mean
        return None if mean is None else self.stage.gaits_at(mean[None])[0]

    def _row_of(self, generation: int) -> Generation:
        return Generation.from_line(self.checkpoint.history[generation - 1]) if generation else _NOTHING_YET

    def _record(self) -> dict[str, float]:
        """The leader's figures, as a row of the history has them."""
        leader = next(iter(self.checkpoint.leaders), None)
        if leader is None or leader.distance_m is None:
            return {"best_score": math.nan, "best_distance_m": math.nan}
        return {"best_score": leader.score, "best_distance_m": leader.distance_m}

    def _next_row(self, rounds: list[Scores], seconds: float) -> Generation:
        last = self.last
        return Generation(
            generation=last.generation + 1,
            stage=self.stage.algorithm,
            gaits=last.gaits + sum(len(scores.score) for scores in rounds),
            episodes=last.episodes + sum(scores.episodes for scores in rounds),
            blow_ups=last.blow_ups + sum(scores.blow_ups for scores in rounds),
            upright_share=float(np.concatenate([scores.upright for scores in rounds]).mean()),
            feasible_share=float(np.concatenate([scores.feasible for scores in rounds]).mean()),
            seconds=round(last.seconds + seconds, 3),
            **self._record(),
            **self.optimizer.diagnostics(),
        )

    def _results(self) -> list[StageResult]:
        """What each stage so far has found."""
        ends = [self._row_of(stage.end) for stage in self._stages[: self._number]]
        rows = [_NOTHING_YET, *ends, replace(self.last, **self._record())]  # type: ignore[arg-type]
        return [
            StageResult(
                algorithm=row.stage,
                generations=row.generation - before.generation,
                episodes=row.episodes - before.episodes,
                score=None if math.isnan(row.best_score) else row.best_score,
                distance_m=None if math.isnan(row.best_score) else row.best_distance_m,
            )
            for before, row in pairwise(rows)
        ]


def _rows(generation: int, stage: Stage, gaits: Floats, scores: Scores) -> list[Row]:
    terms = stage.setup.task.terms
    columns = {
        "score": scores.score,
        **{f"{one.name}_points": one.weight * scores.terms[:, k] + 0.0 for k, one in enumerate(terms)},
        "distance_m": scores.distance,
        "upright": scores.upright.astype(int),
        "violation": np.maximum(scores.constraints, 0).sum(axis=1),
        **dict(zip(stage.setup.family.names, gaits.T, strict=True)),
    }
    first: Row = {"generation": generation, "stage": stage.algorithm}
    values = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [{**first, **dict(zip(columns, row, strict=True))} for row in values]


def score_again(search: GaitSearch, simulator: Simulator) -> None:
    """Replace the search's old scores, and start its optimizer anew from the gaits that had the best."""
    checkpoint, stage, generation = search.checkpoint, search.stage, search.last.generation
    kept = [one.parameters for one in checkpoint.leaders + checkpoint.latest]
    kept += [checkpoint.winner.array().tolist()] if checkpoint.winner else []
    gaits = distinct(kept or stage.gaits_at(search.optimizer.best.x[None]).tolist())
    checkpoint.leaders, checkpoint.latest, checkpoint.stale_scores = [], [], False
    scores = search.score(simulator, gaits)
    search.keep_best(simulator, gaits, scores, latest=KEPT)
    if not search.done:
        most = 1 if stage.algorithm == FINISHER else search.optimizer.population
        checkpoint.restarted = generation
        search.optimizer = stage.optimizer(generation, gaits[np.argsort(-scores.score, kind="stable")][:most])
