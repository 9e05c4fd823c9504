"""The search for a gait, a generation at a time. It does no I/O: its whole state is a `Checkpoint`."""

import math
import time
from dataclasses import replace
from itertools import pairwise
from statistics import mode

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.examination import judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import Results, StageResult
from gait_opt.evaluation.scoring import Scores, score_in_fixed_worlds, score_in_fresh_worlds
from gait_opt.evaluation.setup import resolve
from gait_opt.search.checkpoint import NOTHING_YET, Candidate, Checkpoint, Generation
from gait_opt.search.gaits_table import Row
from gait_opt.search.stages import Handover, Stage, first_gaits, stages_of
from gait_opt.search.winner import candidates_of, choose_winner, confirm, distinct
from gait_opt.simulators.simulator import Simulator

KEPT = 8  # leaders, and latest generations' best gaits
_MEMORY = 0.93  # of the running average: about 14 generations
_RACE_PACE = 0.9  # of the curriculum's, at which many gaits fall
_PACED_MEMORY = 0.97  # Under a curriculum of pace and pushes, luck moves the mean further.


class GaitSearch:
    """Runs the stages in turn. Call `advance` until `done`, then `finish`."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self.checkpoint = checkpoint
        self._setup = replace(resolve(checkpoint.config), fewest_compiled=1)  # It compiles the law anyway.
        self._stages = stages_of(self._setup, checkpoint.handover)
        self.last = Generation.from_line(checkpoint.history[-1]) if checkpoint.history else NOTHING_YET
        self._number = sum(stage.end < self.last.generation for stage in self._stages)
        if checkpoint.optimizer:
            self.optimizer = self.stage.optimizer(self._optimizer_start)
            self.optimizer.restore(checkpoint.optimizer)
        elif kept := [one.parameters for one in checkpoint.leaders + checkpoint.latest]:
            most = 1 if self.stage.fresh_worlds else checkpoint.config.search.population
            self.optimizer = self.stage.optimizer(self._optimizer_start, distinct(kept)[:most])
        else:
            self.optimizer = self.stage.begin(self.stage, None)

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
            gaits = self._gaits_at(self.optimizer.ask())
            scores = self._score(simulator, gaits)
            self.optimizer.tell(-scores.score, scores.constraints_for(stage.setup.task))
            self._keep_best(simulator, gaits, scores)
            rounds.append(scores)
            tried += _rows(generation, self.optimizer.author, stage, gaits, scores)

        self.last = self._next_row(
            rounds, str(mode(row["stage"] for row in tried)), time.perf_counter() - began
        )
        if stage.fresh_worlds:
            self._follow_curriculum(scores)
        if (mean := self._mean()) is not None:
            memory = _PACED_MEMORY if stage.paced.any() else _MEMORY
            checkpoint.average = (mean + memory * (np.array(checkpoint.average or mean) - mean)).tolist()
        checkpoint.history.append(self.last.to_line())
        checkpoint.optimizer = self.optimizer.state()
        return tried

    def _gaits_at(self, points: Floats) -> Floats:
        """Whole gaits (n, parameters) from the optimizer's `points`, at the curriculum's pace."""
        return self.stage.gaits_at(points, self._pace())

    def _pace(self) -> float:
        """The curriculum's pace. It begins as that of the leader, or else of the first gait."""
        stage, checkpoint = self.stage, self.checkpoint
        if not stage.paced.any():
            return 0
        if checkpoint.pace is None:
            first = [one.parameters for one in checkpoint.leaders] or first_gaits(stage.setup, 1)
            checkpoint.pace = (stage.bounds.T if first is None else np.array(first))[0, stage.paced].item()
        return stage.setup.allowed_pace(checkpoint.pace)

    def _follow_curriculum(self, scores: Scores) -> None:
        """Make the next generation's task as hard as this one's `scores` allow."""
        checkpoint, upright = self.checkpoint, self.last.upright_share
        if not (curriculum := self.stage.setup.task.curriculum):
            return
        if pace := self._pace():  # A fall in the sprint is the pace's fault, and not the pushes'.
            checkpoint.pace = curriculum.next_pace(pace, scores.kept_pace(self.stage.setup, pace))
            upright = float(scores.later_upright.mean())
        checkpoint.push_scale = curriculum.next_scale(checkpoint.push_scale, self.last.generation, upright)

    def _score(self, simulator: Simulator, gaits: Floats) -> Scores:
        """Score `gaits` (n, parameters) as the next generation of the present stage would."""
        if self.stage.fresh_worlds:
            generation, push_scale = self.last.generation + 1, self.checkpoint.push_scale
            return score_in_fresh_worlds(simulator, self.stage.setup, gaits, generation, push_scale)
        return score_in_fixed_worlds(simulator, self.stage.setup, gaits)

    def _keep_best(self, simulator: Simulator, gaits: Floats, scores: Scores) -> None:
        """Remember the best of `gaits` (n, parameters), and any that sets a record."""
        checkpoint = self.checkpoint
        order = [i for i in np.argsort(-scores.score, kind="stable") if scores.proven[i]]
        found = [Candidate(parameters=gaits[i].tolist(), score=scores.score[i]) for i in order]
        checkpoint.latest = (found[:1] + checkpoint.latest)[:KEPT]
        scored_in = checkpoint.record_stage
        compares = scored_in is not None and (scored_in == self._number or not self._stages[scored_in].scouts)
        record = checkpoint.leaders[0].score if checkpoint.leaders and compares else -math.inf
        # A record counts once the gait has also walked the whole plain episode within every limit.
        if claims := [one for one in found[:2] if one.score > record]:
            distances = confirm(simulator, self._setup, np.array([one.parameters for one in claims]))
            confirmed = [
                one.model_copy(update={"distance_m": distance})
                for one, distance in zip(claims, distances.tolist(), strict=True)
                if not math.isnan(distance)
            ]
            if confirmed:
                checkpoint.leaders = (confirmed + checkpoint.leaders)[:KEPT]
                checkpoint.record_stage = self._number

    def finish(self, simulator: Simulator) -> None:
        """Choose the winner, if any gait was upright and feasible."""
        checkpoint = self.checkpoint
        checkpoint.finished = True
        candidates = candidates_of(checkpoint, self._mean())
        if len(candidates) and (pace := self._pace()):  # Or an early gait would win, by being slow.
            pace = self._setup.allowed_pace(_RACE_PACE * pace)
            candidates = distinct(np.where(self.stage.paced, pace, candidates).tolist())
        checkpoint.winner = choose_winner(
            simulator, self._setup, candidates, self._results(), checkpoint.push_scale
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
        # Its distance is the search's note, which an examination measures again before anyone sees it.
        return judged(GaitSpec.from_array(config, np.array(leader.parameters))).stamped(2, results=results)

    def best_attempt(self) -> Floats:
        """The leader (parameters,), or else the optimizer's best gait, though it falls or breaks a limit."""
        if self.checkpoint.leaders:
            return np.array(self.checkpoint.leaders[0].parameters)
        return np.asarray(self._gaits_at(self.optimizer.best.x[None])[0])

    @property
    def _optimizer_start(self) -> int:
        """The generation after which the present optimizer was made."""
        return max([self.checkpoint.restarted, *(stage.end for stage in self._stages[: self._number])])

    def _mean(self) -> Floats | None:
        """The gait (parameters,) in the middle of the optimizer's distribution, if it has one."""
        mean = self.optimizer.mean
        return None if mean is None else self._gaits_at(mean[None])[0]

    def _record(self) -> dict[str, float]:
        """The leader's figures, as a row of the history has them."""
        leader = next(iter(self.checkpoint.leaders), None)
        if leader is None or leader.distance_m is None:
            return {"best_score": math.nan, "best_distance_m": math.nan}
        return {"best_score": leader.score, "best_distance_m": leader.distance_m}

    def _next_row(self, rounds: list[Scores], author: str, seconds: float) -> Generation:
        last = self.last
        return Generation(
            generation=last.generation + 1,
            stage=author,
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
        """What each algorithm has found, for each stretch of generations that it made within a stage."""
        history = map(Generation.from_line, self.checkpoint.history)
        stage_ends = [one.end for one in self._stages]
        ends = [
            row
            for row, after in pairwise(history)
            if row.stage != after.stage or row.generation in stage_ends
        ]
        rows = [NOTHING_YET, *ends, self.last]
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


def _rows(generation: int, author: str, stage: Stage, gaits: Floats, scores: Scores) -> list[Row]:
    terms = stage.setup.task.terms
    columns = {
        "score": scores.score,
        **{f"{one.name}_points": one.weight * scores.terms[:, k] + 0.0 for k, one in enumerate(terms)},
        "distance_m": scores.distance,
        "upright": scores.upright.astype(int),
        "violation": np.maximum(scores.constraints, 0).sum(axis=1),
        **dict(zip(stage.setup.family.names, gaits.T, strict=True)),
    }
    first: Row = {"generation": generation, "stage": author}
    values = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [{**first, **dict(zip(columns, row, strict=True))} for row in values]
