"""The paper's statistical tests, from SciPy, made safe for samples that tie throughout."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from gait_opt.arrays import Floats

LEVEL = 0.05
# With fewer, even a clean sweep could be chance.
FEWEST_FUNCTIONS, FEWEST_RUNS = 6, 4


def rank_sum(first: Floats, second: Floats) -> tuple[float, float]:
    """Wilcoxon's rank-sum test: the share of pairs in which `first` is larger (ties are half), and p."""
    if np.ptp(np.concatenate([first, second])) == 0:
        return 0.5, 1.0
    test = stats.mannwhitneyu(first, second)
    return float(test.statistic) / (len(first) * len(second)), float(test.pvalue)


def t_test(first: tuple[float, float, int], second: tuple[float, float, int]) -> float:
    """Give the p of Welch's t-test, from each sample's (mean, standard deviation, size)."""
    if first[1] == second[1] == 0:
        return float(first[0] == second[0])
    return float(stats.ttest_ind_from_stats(*first, *second, equal_var=False).pvalue)


def signed_rank(differences: ArrayLike) -> tuple[float, float, float]:
    """Wilcoxon's signed-rank test: R+, R- and p. Zeros split their ranks evenly, as in the paper's tables."""
    values = np.asarray(differences, dtype=float)
    ranks = stats.rankdata(np.abs(values))
    plus = float(ranks[values > 0].sum() + ranks[values == 0].sum() / 2)
    testable = len(values) > 1 and values.any()
    p = float(stats.wilcoxon(values, zero_method="zsplit").pvalue) if testable else 1.0
    return plus, float(ranks.sum()) - plus, p


def friedman(scores: Floats) -> tuple[Floats, float | None]:
    """Give the mean ranks of `scores` (functions, algorithms), and p, which needs three algorithms."""
    ranks = stats.rankdata(scores, axis=1)
    if scores.shape[1] < 3:
        return ranks.mean(axis=0), None
    return ranks.mean(axis=0), float(stats.friedmanchisquare(*scores.T).pvalue) if np.ptp(ranks) else 1.0


def bonferroni_dunn(functions: int, algorithms: int) -> float:
    """The least gap to one chosen algorithm's mean Friedman rank that is significant (Demsar, 2006)."""
    quantile = stats.norm.isf(LEVEL / (2 * (algorithms - 1)))
    return float(quantile * np.sqrt(algorithms * (algorithms + 1) / (6 * functions)))


def holm(p_values: Sequence[float]) -> list[float]:
    """Apply Holm's correction for making several tests at once."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(np.take(p_values, order) * np.arange(len(order), 0, -1))
    return [min(float(p), 1.0) for p in corrected]
