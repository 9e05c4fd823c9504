"""How a gait that steers answers its commands: its speeds, its stop, and the pushes that it takes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import cycle

import numpy as np

from gait_opt.arrays import Floats, Vector, vector
from gait_opt.evaluation.gait import GaitSpec
from gait_opt.evaluation.results import Calibration, Followed, SteeringResults, TrialResults
from gait_opt.evaluation.trials import Stream, draw_trials, roll_out
from gait_opt.gaits.episode import STOP_S, commands_of, steps_in
from gait_opt.measures.built_in import odometry, steady_speeds
from gait_opt.simulators.simulator import Simulator
from gait_opt.simulators.world import PUSH_LENGTHS

SURE = 0.9
"""The share of its trials that a gait must survive to be called sure."""

_HELD_S = 7.0  # for a command whose steady speed is measured
_LEVELS = np.linspace(0.125, 1, 8)  # of a normalized command
_PUSHES = (0, 0.5, 1, 1.5, 2)  # times the config's
_LADDERS = (16, 64)  # trials with ever harder pushes: over the whole range, then near what the first found
_NEAR = np.array([0.6, 1.4])
_STILL_M = 0.005  # from where the torso comes to rest
_MARGINS = (0.94, 0.875, 0.81, 0.75, 0.69, 0.625)  # normalized commands ahead
_NEAR_MISS, _HALF_STEP = 0.8, 0.03  # After such a share of its trials, it first tries so little less.
_FEWEST_TRIALS = 50  # that can tell these apart
_SLOW = (0.5, 0.375, 0.25)  # normalized commands ahead, for a gait that is sure at none of those
_LUCK = 0.015  # of the trials. The first speed that passes is partly lucky, so more is asked of it.
_WORTH_IT = 0.04  # of the trials, that a slower speed must gain if none passes


def calibrated(simulator: Simulator, gait: GaitSpec, trials: int, *, margin: bool = False) -> GaitSpec:
    """`gait` with its speeds measured, if it steers and lacks them.

    Its top speed ahead is the fastest at which it is sure, in so many `trials` for each speed. With
    `margin`, it must also pass its task's harder test.
    """
    if not gait.config.family.steers or (gait.calibration and gait.is_unchanged):
        return gait
    gait = gait.model_copy(update={"calibration": _speed_curves(simulator, gait).up_to(gait.top_command[0])})
    setup = gait.setup
    task = setup.task

    @cache
    def upright(command: Vector, draw: int = 0) -> float:
        drawn = draw_trials(setup, trials, Stream.MARGIN, draw, command=command)
        return 1 - float(roll_out(simulator, setup, np.tile(gait.array(), (trials, 1)), drawn).fell.mean())

    def sureness(slower: GaitSpec) -> float:
        share = upright(slower.command)
        if margin and trials < _FEWEST_TRIALS and _NEAR_MISS <= share < 1:  # So few leave it open.
            return (share + upright(slower.command, 1)) / 2
        return share

    if task.top_speed_upright is None or "min_speed_m_s" in task.limits:  # The user has chosen its speed.
        return _with_calibration(gait, sure=upright(gait.command) >= SURE)
    if margin and trials >= _FEWEST_TRIALS:
        gait = _with_margin(gait, upright, task.top_speed_upright)
    return slowed_until_sure(gait, sureness)


def passes(upright_share: float, goal: float = SURE) -> bool:
    """Whether a speed, as one of several that are tried, stayed upright often enough to be taken."""
    return upright_share >= goal + _LUCK


def slowed_until_sure(gait: GaitSpec, upright: Callable[[GaitSpec], float]) -> GaitSpec:
    """A calibrated `gait`, with the highest top speed ahead at which the share `upright` `passes`.

    If there is none, its top speed stays, and its calibration says that it is not sure.
    """
    for slower in (gait, *_slower(gait, (*_MARGINS, *_SLOW))):
        if passes(share := upright(slower)):
            return _with_calibration(slower, sure=True)
        for nearly in _slower(
            slower, [round(slower.top_command[0] - _HALF_STEP, 3)] if share >= _NEAR_MISS else []
        ):
            if passes(upright(nearly)):
                return _with_calibration(nearly, sure=True)
    return _with_calibration(gait, sure=False)


def _with_margin(gait: GaitSpec, upright: Callable[[Vector], float], goal: float) -> GaitSpec:
    """`gait`, a little slower if that brings the share `upright` under its top command nearer the `goal`."""
    best, surest = gait, upright(gait.command)
    for slower in _slower(gait, _MARGINS if surest < goal else ()):
        if passes(sureness := upright(slower.command), goal):
            return slower
        if sureness > surest + _WORTH_IT:
            best, surest = slower, sureness
    return best


def _slower(gait: GaitSpec, commands: Sequence[float]) -> Iterator[GaitSpec]:
    """`gait` with each of the normalized `commands` as its top one ahead, where that is lower."""
    assert gait.calibration is not None
    for command in commands:
        if (calibration := gait.calibration.up_to(command)) != gait.calibration:
            yield gait.model_copy(update={"calibration": calibration})


def _with_calibration(gait: GaitSpec, *, sure: bool) -> GaitSpec:
    assert gait.calibration is not None
    return gait.stamped(2, calibration=gait.calibration.model_copy(update={"sure": sure}))


def _speed_curves(simulator: Simulator, gait: GaitSpec) -> Calibration:
    """The steady speeds in each direction, in the plain world. A curve ends before any fall."""
    # It is symmetric, so right is left mirrored.
    directions = np.array([(-1, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)])
    told = (directions[:, None] * _LEVELS[:, None]).reshape(-1, 3)
    speeds = _hold(simulator, gait, list(map(vector, told))).reshape(len(directions), -1, 3)
    back, ahead, left, turn = map(_rising, np.einsum("dsk,dk->ds", speeds, directions))

    def joined(negative: list[tuple[float, float]], positive: list[tuple[float, float]]) -> Floats:
        # Stepping on the spot may creep, so a speed of zero lies between the two sides, if there are two.
        middle = [] if negative and positive else [(0.0, 0.0)]
        return np.array([*(-np.array(pair) for pair in negative[::-1]), *middle, *positive]).tolist()  # type: ignore[no-any-return]

    curves = {
        "forward_m_s": joined(back, ahead),
        "left_m_s": joined(left, left),
        "turn_rad_s": joined(turn, turn),
    }
    return Calibration.model_validate(curves)


def assess_steering(
    simulator: Simulator, gait: GaitSpec, trials: int, known: TrialResults | None = None
) -> SteeringResults:
    """Give a calibrated gait commands across its range, stop it, and push it in `trials` at each strength.

    If its results with the config's own pushes are `known`, they stand for that strength.
    """
    assert gait.calibration is not None
    tops = gait.calibration.top_speeds()
    forward, backward, sideways, turn = tops.values()
    full = np.array([(forward, 0, 0), (-backward, 0, 0), (0, sideways, 0), (0, 0, -turn)])
    asked = np.vstack([full, 0.4 * full, (0.5 * forward, 0, 0.3 * turn)]).round(3)
    speeds = _hold(simulator, gait, [gait.normalized(command) for command in asked])
    errors = np.abs(speeds[asked != 0] / asked[asked != 0] - 1)
    stop_s, stop_m = _stop(simulator, gait)
    strengths = _PUSHES if trials else ()
    return SteeringResults(
        top_speeds=tops,
        followed=[
            Followed(command=vector(command), speeds=None if np.isnan(got[0]) else vector(got.round(3)))
            for command, got in zip(asked, speeds, strict=True)
        ],
        worst_error=round(errors.max(), 3) if errors.size and np.isfinite(errors).all() else None,
        stop_s=stop_s,
        stop_m=stop_m,
        push_n=[round(share * gait.config.robustness.push_n, 3) for share in strengths],
        upright_share=_upright_shares(simulator, gait, trials, known) if trials else [],
    )


def push_taken(
    simulator: Simulator, gait: GaitSpec, worlds_of: GaitSpec, speed_m_s: float, times: float
) -> float:
    """About the hardest pushes that a calibrated gait takes as it walks at `speed_m_s`, in N.

    It is pushed ever harder, at first up to so many `times` the config's force, in the trials of `worlds_of`.
    The pushes have several lengths, and the force is that of the shortest.
    """
    command, (least, most) = gait.normalized((speed_m_s, 0, 0)), (0.0, times)
    for draw, rungs in enumerate(_LADDERS, 1):
        drawn = draw_trials(worlds_of.setup, rungs, Stream.PUSHES, draw, 1, command)
        shares = np.linspace(least, most, rungs).tolist()
        trials = [
            replace(one, world=one.world.pushed_by(share).drawn_out(length))
            for one, share, length in zip(drawn, shares, cycle(PUSH_LENGTHS))
        ]
        fell = roll_out(simulator, gait.setup, np.tile(gait.array(), (rungs, 1)), trials).fell
        taken = most - fell.mean() * (most - least)
        least, most = taken * _NEAR
    return float(taken * gait.config.robustness.push_n)


def _hold(simulator: Simulator, gait: GaitSpec, commands: Sequence[Vector]) -> Floats:
    """The steady speeds (commands, 3) for each normalized command, or NaN after a fall."""
    setup = gait.setup
    told = np.stack([commands_of(((_HELD_S, one),), setup.period_s) for one in commands])
    controller = setup.controller(np.tile(gait.array(), (len(commands), 1)), told)
    recording = simulator.play(controller, [setup.plain_world] * len(commands), ())
    return np.where(recording.fell[:, None], np.nan, steady_speeds(recording))


def _rising(speeds: Floats) -> list[tuple[float, float]]:
    """Each speed with its normalized command, up to the first fall, where it is faster than all before."""
    pairs: list[tuple[float, float]] = []
    for speed, level in zip(speeds.round(4).tolist(), _LEVELS.tolist(), strict=True):
        if np.isnan(speed):
            break
        if speed > (pairs[-1][0] if pairs else 0):
            pairs.append((speed, level))
    return pairs


def _stop(simulator: Simulator, gait: GaitSpec) -> tuple[float | None, float | None]:
    controller = replace(gait.controller(STOP_S + 1), compiled=True)  # as it was for the batch just before
    recording = simulator.play(controller, [gait.setup.plain_world], ())
    if recording.fell[0]:
        return None, None
    poses = recording.poses[:, -1 - steps_in(STOP_S + 1, recording.period_s) :]
    away = np.linalg.norm(poses[0, :, :3] - poses[0, -1, :3], axis=1)
    moving = np.flatnonzero(away > _STILL_M).max(initial=-1) + 1
    return round(moving * recording.period_s, 2), round(float(np.hypot(*odometry(poses)[0, -1, :2])), 3)


def _upright_shares(
    simulator: Simulator, gait: GaitSpec, count: int, known: TrialResults | None
) -> list[float]:
    """The share of `count` trials in which it stays upright, at each strength of push."""
    setup, shares = gait.setup, {1.0: known.upright_share} if known else {}
    strengths = [one for one in _PUSHES if one not in shares]
    trials = [
        trial for one in strengths for trial in draw_trials(setup, count, Stream.PUSHES, 0, one, gait.command)
    ]
    fell = roll_out(simulator, setup, np.tile(gait.array(), (len(trials), 1)), trials).fell
    shares |= dict(zip(strengths, (1 - fell.reshape(-1, count).mean(axis=1)).tolist(), strict=True))
    return [round(shares[one], 3) for one in _PUSHES]
