"""Training a correction on top of a searched gait, a generation at a time, in the place of a search."""

import math
import time
from dataclasses import replace

import numpy as np

from gait_opt.arrays import Floats
from gait_opt.evaluation.examination import examine, judged
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import StageResult
from gait_opt.evaluation.setup import Setup, resolve
from gait_opt.evaluation.steering import push_taken
from gait_opt.evaluation.trials import Stream
from gait_opt.gaits.correction import layer_sizes
from gait_opt.search.checkpoint import NOTHING_YET, Checkpoint, Generation
from gait_opt.search.gaits_table import Row
from gait_opt.search.stages import first_gaits
from gait_opt.search.winner import choose_winner, confirm
from gait_opt.simulators.simulator import Simulator
from gait_opt.training.ppo import Ppo
from gait_opt.training.practice import HARDEST, practise
from gait_opt.training.rewards import HIDDEN, experience_of

_FIRST_PUSH_SCALE = 0.55
_SPRINTING_GOAL, _PACE_GAIN = 0.68, 0.02  # a share of the sprints that keep the pace; a share of it
_LEAST_PACE = 0.05  # L/T. Speeds are rewarded in shares of the first pace.
_UPRIGHT_GOAL, _PUSH_GAIN = 0.6, 0.02  # the same for the other episodes, and for the push scale
_MEASURED_EVERY = 10  # generations, the walk in the plain world
_PACES = (1, 0.94, 0.88, 0.8, 0.7)  # times the curriculum's, among which the winner is chosen
_DIGITS = 4  # after the point, of a stored weight
_WALK = 0.22  # of the top speed, at which the two gaits are pushed
_NOISE = np.array([0.03, 0.08])  # A distance or a push that differs by a smaller share is the same.


class Training:
    """Has PPO learn from a generation of episodes in each `advance`, until `done`. Then call `finish`."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self.checkpoint, config = checkpoint, checkpoint.config
        self._setup = replace(resolve(config), fewest_compiled=1)
        first = first_gaits(self._setup, 1)
        assert first is not None and config.family.correctable, "a config checks that"
        self._first = first[0]
        self._first_pace = max(self._first[self._setup.is_pace].item(), _LEAST_PACE)
        self.last = Generation.from_line(checkpoint.history[-1]) if checkpoint.history else NOTHING_YET
        self._ppo = Ppo.untrained(layer_sizes(config.family.correctable), HIDDEN, self._rng(0))
        if checkpoint.optimizer:
            self._ppo.restore(checkpoint.optimizer)
        else:
            checkpoint.pace = self._first_pace
            checkpoint.push_scale = _FIRST_PUSH_SCALE

    @property
    def done(self) -> bool:
        return self.last.generation >= self.checkpoint.config.search.generations

    def advance(self, simulator: Simulator) -> list[Row]:
        """Practise, and learn from it. There are no gaits of its own to list."""
        began, checkpoint, last = time.perf_counter(), self.checkpoint, self.last
        generation, search, setup = last.generation + 1, checkpoint.config.search, self._corrected()
        distance_m = last.best_distance_m
        if generation % _MEASURED_EVERY == 1:
            distance_m = confirm(simulator, setup, self._gait()[None]).item()
        practice = practise(
            simulator,
            setup.for_search(search.walk_s),
            self._gait(),
            self._ppo.dither,
            generation,
            checkpoint.push_scale,
        )
        experience = experience_of(practice, self._first_pace)
        self._ppo.learn(experience, self._rng(generation), 1 - generation / search.generations)

        upright, sprinted = experience.alive[:, -1], practice.sprinted
        if checkpoint.pace and sprinted.any():
            growth = 1 + _PACE_GAIN * ((upright & practice.kept_pace)[sprinted].mean() - _SPRINTING_GOAL)
            checkpoint.pace = setup.allowed_pace(max(checkpoint.pace * growth, self._first_pace))
        if not sprinted.all():
            harder = _PUSH_GAIN * (upright[~sprinted].mean() - _UPRIGHT_GOAL)
            checkpoint.push_scale = max(checkpoint.push_scale + float(harder), 0)
        self.last = Generation(
            generation=generation,
            stage=search.algorithm,
            gaits=generation,
            episodes=last.episodes + len(upright),
            blow_ups=last.blow_ups + int(practice.recording.blew_up.sum()),
            best_score=round(float(experience.rewards.mean()), 6),
            best_distance_m=last.best_distance_m if math.isnan(distance_m) else distance_m,
            upright_share=float(1 - practice.recording.fell.mean()),
            feasible_share=float((upright | practice.recording.fell).mean()),
            seconds=round(last.seconds + time.perf_counter() - began, 3),
        )
        checkpoint.history.append(self.last.to_line())
        checkpoint.optimizer = self._ppo.state()
        return []

    def best_so_far(self) -> None:
        """Until it has been judged, no correction takes the place of the gait that it began with."""

    def finish(self, simulator: Simulator) -> None:
        """Make the corrected gait the winner, if it is better than the one that is there."""
        checkpoint, last = self.checkpoint, self.last
        checkpoint.finished = True
        before = checkpoint.winner or GaitSpec.from_array(checkpoint.config, self._first)
        stages = [
            one for one in (before.results.stages if before.results else []) if one.algorithm != last.stage
        ]
        stages.append(
            StageResult(
                algorithm=last.stage,
                generations=last.generation,
                episodes=last.episodes,
                score=last.best_score,
                distance_m=None if math.isnan(last.best_distance_m) else last.best_distance_m,
            )
        )
        candidates = np.array([self._gait(share) for share in _PACES])
        trained = choose_winner(simulator, self._corrected(), candidates, stages, checkpoint.push_scale)
        if trained and self.is_better(simulator, trained, before):
            # Its config says how to search its law, as that of any gait does.
            config = trained.config.model_copy(update={"search": before.config.search, "start_from": None})
            checkpoint.winner = trained.with_config(config)
        else:
            checkpoint.winner = before

    def is_better(self, simulator: Simulator, trained: GaitSpec, before: GaitSpec) -> bool:
        """Whether `trained` goes further or takes a harder push than `before`, and loses in neither."""
        assert trained.calibration is not None
        figures, walk_m_s = [], _WALK * trained.calibration.top_speeds()["forward_m_s"]
        hardest = HARDEST * max(self.checkpoint.push_scale, 1)
        for gait in (trained, before):
            found = examine(simulator, judged(gait), stream=Stream.RESULT)
            is_sure = found.gait.calibration and found.gait.calibration.sure and not found.plain.fell
            push_n = push_taken(simulator, found.gait, trained, walk_m_s, hardest)
            figures.append((found.plain.distance_m if is_sure else 0, push_n))
        new, old = np.array(figures)
        return bool((new > (1 + _NOISE) * old).any() and (new >= (1 - _NOISE) * old).all())

    def _corrected(self) -> Setup:
        layers = [layer.astype(float).round(_DIGITS).tolist() for layer in self._ppo.actor.layers]
        return self._setup.corrected(layers)

    def _gait(self, share: float = 1) -> Floats:
        """The parameters (parameters,) at this `share` of the curriculum's pace."""
        return np.where(self._setup.is_pace, share * (self.checkpoint.pace or 0), self._first)

    def _rng(self, generation: int) -> np.random.Generator:
        return np.random.default_rng([self.checkpoint.config.seed, Stream.TRAINING, generation, 1])
