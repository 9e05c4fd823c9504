import numpy as np
import pytest
from scipy.integrate import solve_ivp

from gait_opt import plot_cpg
from gait_opt.config.schema import CpgKeys
from gait_opt.errors import InputError
from gait_opt.gaits.cpg import Hopf, Network, cpg_at, cpg_over, integrated_cycle, limit_cycle
from tests.episodes import setup_of

CYCLE = np.linspace(0, 1, 2000, endpoint=False)


def cpg_signals(cycles):
    return cpg_over(limit_cycle().signals, cycles)


@pytest.fixture(scope="module")
def network():
    """The paper's network from a cold start, by Heun's method: the step, and x over its last 10 s."""
    step, weights = 0.002, 2 * (np.ones((4, 4)) - np.eye(4))

    def rates(state):
        x, f = state
        y = np.maximum(x, 0)
        return np.array([(-x - weights @ y - 2.5 * f + 1) / 0.28, (y - f) / 0.4977])

    state, trace = np.array([[0.1, 0.4, -0.4, -0.8], [0, 0.2, 0.2, 0.05]]), []
    for _ in range(20_000):
        first = rates(state)
        state = state + step / 2 * (first + rates(state + step * first))
        trace.append(state[0])
    return step, np.array(trace[-5000:])


def test_period_and_shape_are_those_of_the_network(network):
    step, x = network
    signal = x[:, 0] - x[:, 2]
    rises = np.flatnonzero((signal[:-1] < 0) & (signal[1:] >= 0))
    assert limit_cycle().period == pytest.approx(step * np.diff(rises).mean(), abs=2e-3)
    one = signal[rises[0] : rises[1]] / signal.max()
    np.testing.assert_allclose(cpg_signals(np.arange(len(one)) / len(one))[0], one, atol=0.02)


def test_the_stored_cycle_is_what_the_equations_give():
    stored, integrated = limit_cycle(), integrated_cycle(Network())
    assert stored.period == pytest.approx(integrated.period, abs=1e-9)
    np.testing.assert_allclose(stored.signals, integrated.signals, atol=1e-9)


def test_phases_are_a_quarter_cycle_apart():
    fundamentals = np.fft.rfft(cpg_signals(CYCLE))[:, 1]
    wanted = np.fft.rfft([np.sin(2 * np.pi * CYCLE + quarter * np.pi / 2) for quarter in range(2)])[:, 1]
    np.testing.assert_allclose(fundamentals / fundamentals[0], wanted / wanted[0], atol=1e-3)
    assert abs(np.angle(fundamentals[0] / wanted[0])) < 0.1


def test_every_signal_peaks_at_one():
    signals = cpg_signals(CYCLE)
    np.testing.assert_allclose([signals.max(axis=1), -signals.min(axis=1)], 1, atol=1e-3)
    assert np.abs(signals).max() <= 1


def test_signals_are_not_plain_sines():
    assert 0.05 < np.abs(cpg_signals(CYCLE)[0] - np.sin(2 * np.pi * CYCLE)).max() < 0.2


def test_cycles_join_without_a_jump():
    np.testing.assert_allclose(cpg_signals(np.array([3 - 1e-9])), cpg_signals(np.array([3.0])), atol=1e-4)


def test_a_law_gets_the_same_signals_one_at_a_time():
    cycles = np.array([-0.3, -1e-20, 0, 0.123, 7.77])
    one_by_one = [cpg_at(limit_cycle().signals.tolist(), one) for one in cycles.tolist()]
    np.testing.assert_allclose(np.transpose(one_by_one), cpg_signals(cycles), atol=1e-12)


@pytest.mark.parametrize("setting", ["cpg.weight=1.7", "cpg.adaptation=2", "cpg.adaptation_time=5"])
def test_other_constants_give_another_shape_with_the_same_phases(setting):
    signals = cpg_over(setup_of("default", setting).constants["cpg"], CYCLE)
    s1, s2 = np.fft.rfft(signals)[:, 1]
    assert np.angle(s2 / s1) == pytest.approx(np.pi / 2, abs=0.02)
    assert np.abs(signals - cpg_signals(CYCLE)).max() > 0.03


@pytest.mark.parametrize("setting", ["cpg.weight=1", "cpg.weight=4", "cpg.adaptation=0"])
def test_constants_that_do_not_oscillate_are_refused(setting):
    works = "weight from 1.6 to 2.2" if "weight" in setting else "adaptation from 1.8 to 10"
    with pytest.raises(InputError, match=f"do not settle into firing in turn.*{works}"):
        setup_of("default", setting)


@pytest.mark.parametrize("key", ["weight", "adaptation", "rise_time", "adaptation_time"])
def test_the_ends_of_the_stated_range_give_a_rhythm(key):
    least, _, most, *_ = CpgKeys.model_fields[key].description.split()
    for value in (least, most):
        assert setup_of("default", f"cpg.{key}={value}").cpg.max() == pytest.approx(1, abs=0.01)


def test_hopf_s_signals_are_where_its_equations_lead():
    def rises(_time, state):
        return state[0]

    rises.direction = 1
    solution = solve_ivp(
        Hopf().rates, (0, 30), [0.01, 0], events=rises, dense_output=True, rtol=1e-9, atol=1e-12
    )
    first, last = solution.t_events[0][-2:]
    signals = cpg_over(setup_of("default", "cpg.model=hopf").cpg, CYCLE)
    np.testing.assert_allclose(signals, solution.sol(first + CYCLE * (last - first)), atol=1e-5)


@pytest.mark.parametrize("settings", [["cpg.drive=2"], ["cpg.model=hopf", "cpg.weight=1.8"]])
def test_a_key_that_would_change_nothing_is_refused(settings):
    with pytest.raises(InputError, match=r"unknown key 'drive'|hopf has none"):
        setup_of("default", *settings)


def test_a_network_with_no_rhythm_is_drawn_as_it_comes_to_rest_and_only_our_picture_is_replaced(tmp_path):
    for _ in range(2):
        figure = plot_cpg(tmp_path / "cpg.svg", settings={"cpg.weight": 1})
    # At rest, x = f = y, so that x = 1 - 3 w x - b x.
    assert [line.get_ydata()[-1] for line in figure.axes[2].lines] == pytest.approx([1 / 6.5] * 4)
    (tmp_path / "mine.svg").write_text("<svg/>")
    with pytest.raises(InputError, match="would be lost"):
        plot_cpg(tmp_path / "mine.svg")
