"""One rule for each kind of claim. All tests are two-sided at the level `ALPHA`."""

import math
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from ..wording import number

ALPHA = 0.01  # with about a hundred claims, 0.05 would flag several by chance
HIGHER, LOWER, NEITHER = 1, -1, 0  # the direction in which ours would be better
_ROUNDING_ERROR = 1e-12  # of double precision, in a sum of a hundred proportions


class Judgement(NamedTuple):
    rule: str
    interval: str  # the published values that would count as reproduced
    verdict: str


def half_unit(printed: str) -> float:
    """How far a printed number may be from the one that it was rounded from."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _within(rule: str, published: float, low: float, high: float, better: int) -> Judgement:
    ours_is = HIGHER if published < low else LOWER
    verdict = "reproduced" if low <= published <= high else "better" if ours_is == better else "differs"
    return Judgement(rule, f"{number(low)} to {number(high)}", verdict)


def exact(printed: str, ours: float) -> Judgement:
    """Equal to the printed digits."""
    return Judgement("exact", "", "reproduced" if abs(float(printed) - ours) <= half_unit(printed) else "differs")


def monte_carlo(printed: str, sd: float, n: int, ours: ArrayLike, better: int) -> Judgement:
    """Welch's test: the two means differ by no more than the Monte Carlo error of both studies."""
    values = np.asarray(ours, float)
    variances, freedoms = np.array([sd**2 / n, values.var(ddof=1) / len(values)]), np.array([n, len(values)]) - 1
    margin = half_unit(printed) + _ROUNDING_ERROR
    if (error := math.sqrt(variances.sum())) > _ROUNDING_ERROR:
        margin += stats.t.ppf(1 - ALPHA / 2, error**4 / (variances**2 / freedoms).sum()) * error
    low, high = values.mean() - margin, values.mean() + margin
    low, high = (max(low, 0), high) if better == LOWER else (low, min(high, 1))  # an error, or else an ARI
    return _within("monte carlo", float(printed), low, high, better)


def count(published: int, n: int, ours: int, our_n: int, better: int) -> Judgement:
    """Fisher's exact test of two frequencies."""
    compatible = [k for k in range(n + 1) if stats.fisher_exact([[k, n - k], [ours, our_n - ours]]).pvalue >= ALPHA]
    return _within("exact count", published, min(compatible), max(compatible), better)


def sampling(published: float, rounding: float, samples: ArrayLike, better: int = NEITHER) -> Judgement:
    """Inside Student's prediction interval for one more sample of users."""
    values = np.asarray(samples, float)
    spread = values.std(ddof=1) * math.sqrt(1 + 1 / len(values))
    margin = stats.t.ppf(1 - ALPHA / 2, len(values) - 1) * spread + rounding
    return _within("other samples", published, values.mean() - margin, values.mean() + margin, better)


def threshold(ours: float, at_least: float | None, at_most: float | None) -> Judgement:
    """A claim in words, as a measure and a bound."""
    holds = (at_least is None or ours >= at_least) and (at_most is None or ours <= at_most)
    interval = f"at most {at_most}" if at_least is None else f"at least {at_least}"
    return Judgement("threshold", interval, "reproduced" if holds else "differs")
