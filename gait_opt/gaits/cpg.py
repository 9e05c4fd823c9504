"""The paper's central pattern generator (section IV-A, Fig. 12): four neurons that make four base signals.

The paper connects the neurons with weights of 2, and gives no equations. We read them as Matsuoka's neurons:
each has a potential x, fires at the rate y, inhibits the other three, and tires by its fatigue f.

    tau_r dx_i/dt = -x_i - w (sum of y_j over j != i) - b f_i + 1
    tau_a df_i/dt = -f_i + y_i,    y_i = max(0, x_i)

They settle into firing in turn, a quarter of a cycle apart. A base signal is a neuron's x less that of its
opposite, scaled to a peak of 1, as equation 17 assumes. So a steady input other than 1 would change nothing.

    s1 = x_1 - x_3, near a sine        s3 = -s1
    s2 = x_2 - x_4, near a cosine      s4 = -s2

That cycle is integrated once, and a gait only rescales its time. `table_xi.py` maps the signals to joints.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import cos, sin, tau
from numbers import Real
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from gait_opt.arrays import Floats
from gait_opt.errors import InputError
from gait_opt.shell import command_line

# The network, as in Fig. 12(a).


@dataclass(frozen=True)
class Network:
    """The constants of the equations. The paper gives only the weight; the others are our guess."""

    rise_time: float = 0.28  # tau_r
    adaptation_time: float = 0.4977  # tau_a
    weight: float = 2.0  # w
    adaptation: float = 2.5  # b

    def rates(self, _time: float, state: Floats) -> Floats:
        """The two equations: the rate of change of the `state` (8,), which is x_1 to x_4, then f_1 to f_4."""
        x, f = state[:4], state[4:]
        y = np.maximum(x, 0)
        dx_dt = (-x - self.weight * (y.sum() - y) - self.adaptation * f + 1) / self.rise_time
        df_dt = (y - f) / self.adaptation_time
        return np.concatenate([dx_dt, df_dt])

    def signals(self, states: Floats) -> Floats:
        """s1 and s2 before they are scaled, shape (2, samples), from `states` (8, samples)."""
        return states[:2] - states[2:4]


RHYTHMIC = {
    "rise_time": "0.21 to 0.45",
    "adaptation_time": "0.3 to 0.7",
    "weight": "1.6 to 2.2",
    "adaptation": "1.8 to 10",
}
"""The values of each constant that are known to give a rhythm, while the others keep theirs."""


# The base signals, as in Fig. 12(b).


@dataclass(frozen=True)
class LimitCycle:
    """One cycle of the settled network, from the moment at which s1 rises through zero."""

    period: float
    """How long it lasts, in the network's own time."""
    signals: Floats
    """s1 and s2 at even steps, with both ends. Shape (2, samples + 1)."""


@cache
def limit_cycle(network: "Oscillator" = Network()) -> LimitCycle:
    """The network's cycle. Raises `InputError` if the four neurons do not come to fire in turn."""
    if network == Network():  # Loading SciPy to integrate it would take longer than a walk does.
        rows = np.load(Path(__file__).with_name("usual_cycle.npy"))
        rows.flags.writeable = False
        return LimitCycle(float(rows[0, -1]), rows[1:])
    return integrated_cycle(network)


def integrated_cycle(network: "Oscillator") -> LimitCycle:
    """The cycle from the equations. `usual_cycle.npy` keeps that of the usual constants: times, s1 and s2."""
    period, states = _settle(network)
    signals = network.signals(states)
    signals /= np.abs(signals).max(axis=1, keepdims=True)
    signals.flags.writeable = False
    return LimitCycle(period, signals)


# A gait's law, which is its function from the time to the joints' targets, is given those signals as
# `gait.cpg`. It reads them with `cpg_at` for one moment, or with `cpg_over` for whole arrays of moments.


def cpg_over(cpg: Floats, cycles: Floats) -> Floats:
    """s1 and s2 after each of `cycles` periods, shape (2, *cycles.shape). `cpg` is a cycle's signals."""
    position = (cycles - np.floor(cycles)) * (cpg.shape[1] - 1)
    index = position.astype(np.intp)
    before, after = cpg.take(index, axis=1, mode="clip"), cpg.take(index + 1, axis=1, mode="clip")
    signals: Floats = before + (position - index) * (after - before)
    return signals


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


# The rest is not in the paper: a second model, finding a cycle, and writing it briefly for an export.


@dataclass(frozen=True)
class Hopf:
    """Hopf's oscillator. Its two states settle on the unit circle, so s1 is a sine and s2 a cosine.

    du/dt = (1 - u^2 - v^2) u + v,    dv/dt = (1 - u^2 - v^2) v - u
    """

    def rates(self, _time: float, state: Floats) -> Floats:
        """The rate of change of the `state` (2,), which is u and v."""
        u, v = state
        return np.asarray((1 - u * u - v * v) * state + (v, -u))

    def signals(self, states: Floats) -> Floats:
        """s1 and s2 are the `states` (2, samples) themselves."""
        return states.copy()


Oscillator = Network | Hopf

# The start decides the firing order: here neuron 2 leads neuron 1 by a quarter cycle.
# It lies close to the usual constants' cycle, so that the network settles quickly.
_START = (0.05827, 0.30245, 0.05827, -0.08221, 0.02838, 0.1471, 0.19119, 0.06492)
_SETTLING_TIME = 7.0  # for the usual time constants
_TRIES = 12  # at settling, each from where the last one ended
_LEAST_PEAK = 1e-3  # Smaller signals have died away.
_LARGEST_GAP = 2e-3  # of a signal's peak, between the two ends of a settled cycle
_SAMPLES = 4096
_FAINTEST, _MOST_TERMS = 5e-5, 32  # of the Fourier terms that an export keeps


def settled(model: Oscillator) -> tuple[float | None, Floats, Floats]:
    """What a model does: its period, then times (samples,) and its states (states, samples).

    Those are three cycles. If it has no rhythm that a gait can use, the period is None, and the states show
    what becomes of a start near the usual cycle.
    """
    from scipy.integrate import solve_ivp

    try:
        period, states = _settle(model)
    except InputError:
        assert isinstance(model, Network)
        times = np.linspace(0, 6 * _SETTLING_TIME * _slowness(model), 1501)
        solution = solve_ivp(model.rates, (0, times[-1]), _START, "LSODA", times, rtol=1e-7, atol=1e-9)
        return None, times, solution.y
    samples = np.arange(0, 3 * _SAMPLES + 1, 16)
    return period, samples * period / _SAMPLES, states[:, samples % _SAMPLES]


def _slowness(network: Network) -> float:
    return max(network.rise_time / Network.rise_time, network.adaptation_time / Network.adaptation_time)


def _settle(network: Oscillator) -> tuple[float, Floats]:
    """Integrate until a cycle repeats. Returns its period, and the states over it: (states, samples + 1)."""
    if isinstance(network, Hopf):  # Its cycle is known exactly.
        phases = np.linspace(0, tau, _SAMPLES + 1)
        return tau, np.array([np.sin(phases), np.cos(phases)])

    from scipy.integrate import solve_ivp

    def s1(_time: float, state: Floats) -> float:
        return float(state[0] - state[2])

    s1.direction = 1  # type: ignore[attr-defined]
    slower = _slowness(network)
    state, span = np.array(_START), _SETTLING_TIME * slower
    for _ in range(_TRIES):
        solution = solve_ivp(
            network.rates, (0, span), state, events=s1, dense_output=True, rtol=1e-7, atol=1e-9
        )
        assert solution.sol is not None and solution.t_events is not None
        state, rises = solution.y[:, -1], solution.t_events[0]
        if len(rises) < 2:  # The cycle may be longer than the span.
            span = min(2 * span, 8 * _SETTLING_TIME * slower)
            continue
        states = solution.sol(np.linspace(rises[-2], rises[-1], _SAMPLES + 1))
        x = states[:4]
        peak = np.abs(x[:2] - x[2:]).max(axis=1).min()
        if peak < _LEAST_PEAK:
            break
        if np.abs(states[:, -1] - states[:, 0]).max() > _LARGEST_GAP * peak:
            continue
        quarters_ahead = np.round((x[0].argmax() - x.argmax(axis=1)) * 4 / _SAMPLES) % 4
        if quarters_ahead.tolist() == [0, 1, 2, 3]:
            return float(rises[-1] - rises[-2]), states
        if len(set(quarters_ahead)) < 4:
            break
        # They fire in turn, but in another order, so they are renumbered.
        state = state.reshape(2, 4)[:, quarters_ahead.argsort()].ravel()
    changed = {key: one for key, one in vars(network).items() if one != getattr(Network, key)}
    ranges = ", or ".join(f"{key} from {RHYTHMIC[key]}" for key in changed)
    plot = command_line("cpg", *(f"--set=cpg.{key}={one:g}" for key, one in changed.items()))
    raise InputError(
        "with these constants the four neurons do not settle into firing in turn, a quarter of a cycle "
        f"apart. With the others as usual, they do for {ranges}. To see what they do here: {plot}"
    )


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
