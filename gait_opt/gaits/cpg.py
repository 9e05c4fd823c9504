"""The central pattern generator: four Matsuoka neurons that inhibit each other.

    tau_r dx_i/dt = -x_i - w (sum of y_j over j != i) - b f_i + c
    tau_a df_i/dt = -f_i + y_i,    y_i = max(0, x_i)

The network settles into a limit cycle in which the neurons fire a quarter of a cycle apart. That cycle
is integrated once; a gait only rescales its time.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from gait_opt.arrays import Floats

RISE_TIME = 0.28  # tau_r
ADAPTATION_TIME = 0.4977  # tau_a
WEIGHT = 2.0  # w
ADAPTATION = 2.5  # b
DRIVE = 1.0  # c

# x, then f. The start decides the firing order: here neuron 2 leads neuron 1 by a quarter cycle.
# It lies close to the cycle, so that the network settles quickly.
_START = (0.05827, 0.30245, 0.05827, -0.08221, 0.02838, 0.1471, 0.19119, 0.06492)
_SETTLING_TIME = 7.0
_SAMPLES = 4096


@dataclass(frozen=True)
class LimitCycle:
    """One cycle: its period in the network's own time, and s1 and s2, shape (2, samples + 1)."""

    period: float
    signals: Floats


def _rates(_time: float, state: Floats) -> Floats:
    potential, fatigue = state[:4], state[4:]
    firing = np.maximum(potential, 0)
    inhibition = WEIGHT * (firing.sum() - firing)
    rise = (-potential - inhibition - ADAPTATION * fatigue + DRIVE) / RISE_TIME
    return np.concatenate([rise, (firing - fatigue) / ADAPTATION_TIME])


@cache
def limit_cycle() -> LimitCycle:
    """The settled network's signals, from the moment at which s1 rises through zero.

    A signal is a neuron's x less that of its opposite, scaled to a peak of 1 as the constraints assume.
    """
    from scipy.integrate import solve_ivp

    def s1(_time: float, state: Floats) -> float:
        return float(state[0] - state[2])

    s1.direction = 1  # type: ignore[attr-defined]
    solution = solve_ivp(
        _rates, (0, _SETTLING_TIME), _START, events=s1, dense_output=True, rtol=1e-7, atol=1e-9
    )
    assert solution.sol is not None and solution.t_events is not None
    start, end = solution.t_events[0][-2:]
    potentials = solution.sol(np.linspace(start, end, _SAMPLES + 1))[:4]
    signals = potentials[:2] - potentials[2:]
    signals /= np.abs(signals).max(axis=1, keepdims=True)
    signals.flags.writeable = False
    return LimitCycle(float(end - start), signals)


def cpg_at(cpg: Sequence[Sequence[float]], cycles: float) -> tuple[float, float]:
    """The pattern generator's s1 and s2 after `cycles` periods, for a law. `cpg` is the law's `gait.cpg`.

    The signals are near a sine and a cosine, with peaks of 1. s3 is -s1, and s4 is -s2.
    """
    s1, s2 = cpg[0], cpg[1]
    position = cycles % 1 * (len(s1) - 1)
    index = min(int(position), len(s1) - 2)
    part = position - index
    return s1[index] + part * (s1[index + 1] - s1[index]), s2[index] + part * (s2[index + 1] - s2[index])


def cpg_over(cpg: Floats, cycles: Floats) -> Floats:
    """s1 and s2 after each of `cycles` periods, shape (2, *cycles.shape). `cpg` is a cycle's signals."""
    position = (cycles - np.floor(cycles)) * (cpg.shape[1] - 1)
    index = position.astype(np.intp)
    before, after = cpg.take(index, axis=1, mode="clip"), cpg.take(index + 1, axis=1, mode="clip")
    signals: Floats = before + (position - index) * (after - before)
    return signals
