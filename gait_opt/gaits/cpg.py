"""The central pattern generator: four Matsuoka neurons that inhibit each other.

    tau_r dx_i/dt = -x_i - w (sum of y_j over j != i) - b f_i + c
    tau_a df_i/dt = -f_i + y_i,    y_i = max(0, x_i)

The network settles into a limit cycle in which the neurons fire a quarter of a cycle apart. That cycle
is integrated once; a gait only rescales its time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import cos, sin, tau
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError

# x, then f. The start decides the firing order: here neuron 2 leads neuron 1 by a quarter cycle.
# It lies close to the usual constants' cycle, so that the network settles quickly.
_START = (0.05827, 0.30245, 0.05827, -0.08221, 0.02838, 0.1471, 0.19119, 0.06492)
_SETTLING_TIME, _TRIES = 7.0, 12  # for the usual time constants, and how often it is given again
_REPEATS, _SWINGS = 2e-3, 1e-3  # shares of a signal's peak, and of the drive
_SAMPLES = 4096
_FAINTEST, _MOST_TERMS = 5e-5, 32  # of the Fourier terms that an export keeps


@dataclass(frozen=True)
class Network:
    """The constants of the equations. The paper gives only the weight; the others are our guess."""

    rise_time: float = 0.28  # tau_r
    adaptation_time: float = 0.4977  # tau_a
    weight: float = 2.0  # w
    adaptation: float = 2.5  # b
    drive: float = 1.0  # c

    def rates(self, _time: float, state: Floats) -> Floats:
        """The rates of change of the `state` (8,), which is each neuron's x and then each one's f."""
        potential, fatigue = state[:4], state[4:]
        firing = np.maximum(potential, 0)
        inhibition = self.weight * (firing.sum() - firing)
        rise = (-potential - inhibition - self.adaptation * fatigue + self.drive) / self.rise_time
        return np.concatenate([rise, (firing - fatigue) / self.adaptation_time])


@dataclass(frozen=True)
class LimitCycle:
    """One cycle: its period in the network's own time, and s1 and s2, shape (2, samples + 1)."""

    period: float
    signals: Floats


@cache
def limit_cycle(network: Network = Network()) -> LimitCycle:
    """The settled network's signals, from the moment at which s1 rises through zero.

    A signal is a neuron's x less that of its opposite, scaled to a peak of 1 as the constraints assume.
    Raises `InputError` if the four neurons do not come to fire in turn.
    """
    from scipy.integrate import solve_ivp

    def s1(_time: float, state: Floats) -> float:
        return float(state[0] - state[2])

    s1.direction = 1  # type: ignore[attr-defined]
    slower = max(network.rise_time / Network.rise_time, network.adaptation_time / Network.adaptation_time)
    state, span = network.drive * np.array(_START), _SETTLING_TIME * slower
    for _ in range(_TRIES):
        solution = solve_ivp(
            network.rates, (0, span), state, events=s1, dense_output=True, rtol=1e-7, atol=1e-9
        )
        assert solution.sol is not None and solution.t_events is not None
        state = solution.y[:, -1]
        if len(solution.t_events[0]) < 2:  # The cycle may be longer than the span.
            span = min(2 * span, 8 * _SETTLING_TIME * slower)
            continue
        start, end = solution.t_events[0][-2:]
        states = solution.sol(np.linspace(start, end, _SAMPLES + 1))
        signals = states[:2] - states[2:4]
        peaks = np.abs(signals).max(axis=1, keepdims=True)
        if peaks.min() < _SWINGS * network.drive:
            break
        if np.abs(states[:, -1] - states[:, 0]).max() > _REPEATS * peaks.min():
            continue
        quarters = np.round((states[0].argmax() - states[:4].argmax(axis=1)) * 4 / _SAMPLES) % 4
        if quarters.tolist() == [0, 1, 2, 3]:
            signals /= peaks
            signals.flags.writeable = False
            return LimitCycle(float(end - start), signals)
        if len(set(quarters)) < 4:
            break
        state = state.reshape(2, 4)[
            :, quarters.argsort()
        ].ravel()  # They fire in another order: renumber them.
    raise InputError(
        "with these constants the four neurons do not settle into firing in turn, a quarter of a cycle "
        "apart. Try values nearer to the usual ones"
    )


def four_signals(cpg: Floats, cycles: Floats) -> Floats:
    """s1 to s4 after each of `cycles` (samples,) periods, shape (samples, 4). `cpg` is a cycle's signals."""
    s1, s2 = cpg_over(cpg, cycles)
    return np.column_stack([s1, s2, -s1, -s2])


def cpg_at(cpg: Sequence[Sequence[float]], cycles: float) -> tuple[float, float]:
    """The pattern generator's s1 and s2 after `cycles` periods, for a law. `cpg` is the law's `gait.cpg`.

    The signals are near a sine and a cosine, with peaks of 1. s3 is -s1, and s4 is -s2.
    """
    s1, s2 = cpg[0], cpg[1]
    position = cycles % 1 * (len(s1) - 1)
    index = min(int(position), len(s1) - 2)
    part = position - index
    return s1[index] + part * (s1[index + 1] - s1[index]), s2[index] + part * (s2[index + 1] - s2[index])


def fourier_series(cpg: Floats) -> Floats:
    """A cycle's signals `cpg` (2, samples + 1) in a few terms, shape (terms, 5), for `cpg_from_series`."""
    spectrum = np.fft.rfft(cpg[:, :-1]) * 2 / (cpg.shape[1] - 1)
    spectrum[:, 0] /= 2
    sizes = np.abs(spectrum).max(axis=0)
    kept = np.sort(np.argsort(-sizes)[: min(np.count_nonzero(sizes > _FAINTEST), _MOST_TERMS)])
    s1, s2 = spectrum[:, kept]
    return np.asarray(np.column_stack([kept, s1.real, -s1.imag, s2.real, -s2.imag]).round(6) + 0.0)


def cpg_from_series(series: Sequence[Sequence[float]], cycles: float) -> tuple[float, float]:
    """The pattern generator's s1 and s2 after `cycles` periods. They are near a sine and a cosine.

    Each term of the `series` is a harmonic's number, then its cosine's and its sine's share in s1 and in s2.
    """
    phase, s1, s2 = tau * (cycles % 1), 0.0, 0.0
    for term in series:
        cosine, sine = cos(term[0] * phase), sin(term[0] * phase)
        s1 += term[1] * cosine + term[2] * sine
        s2 += term[3] * cosine + term[4] * sine
    return s1, s2


def cpg_over(cpg: Floats, cycles: Floats) -> Floats:
    """s1 and s2 after each of `cycles` periods, shape (2, *cycles.shape). `cpg` is a cycle's signals."""
    position = (cycles - np.floor(cycles)) * (cpg.shape[1] - 1)
    index = position.astype(np.intp)
    before, after = cpg.take(index, axis=1, mode="clip"), cpg.take(index + 1, axis=1, mode="clip")
    signals: Floats = before + (position - index) * (after - before)
    return signals


def cpg_signals(time_s: ArrayLike, period_s: float) -> Floats:
    """The CPG's signals s1 to s4 at each of the times, as an array of shape (len(time_s), 4).

    Each has a peak of 1. s1 is near a sine and s2 near a cosine, while s3 is -s1 and s4 is -s2.

    Args:
        time_s: Seconds from the start of the walk, at which s1 rises through zero.
        period_s: The seconds of one cycle, which is two steps. In Table XI that is k12.
    """
    if not (isinstance(period_s, Real) and 0 < float(period_s) < math.inf):
        raise InputError(f"period_s must be a number of seconds above 0, not {period_s!r:.60}")
    try:
        times = np.atleast_1d(np.asarray(time_s, dtype=float))
    except (TypeError, ValueError):
        times = np.array([math.nan])
    if times.ndim != 1 or not np.isfinite(times).all():
        raise InputError(f"time_s must be one row of finite numbers, not {time_s!r:.60}")
    return four_signals(limit_cycle().signals, times / period_s)
