"""One rule for each kind of published value. All tests are two-sided at the level `ALPHA`."""

import math
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, stdtrit

from ...workflow.exhibits.wording import number, out_of

ALPHA = 0.01  # with some twenty tests, 0.05 would flag one by chance
HIGHER, LOWER, NEITHER = 1, -1, 0  # the direction in which ours would be better
ANY = -math.inf, math.inf
_ROUNDING_ERROR = 1e-12  # of double precision, in a sum of a hundred proportions
_BATCHES = 20_000  # leaves a few in each tail of each statistic


class Judgement(NamedTuple):
    verdict: str
    value: str = ""  # ours, as it was tested
    interval: str = ""  # the published values that would count as reproduced, or the test's p-value
    rule: str = ""
    unnoticed: str = ""  # the largest discrepancy that would still count as reproduced


NOT_CHECKABLE = Judgement("not checkable")
NOT_RUN = Judgement("not run")  # under this protocol


def half_unit(printed: str) -> float:
    """How far a printed number may be from the one that it was rounded from."""
    return 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)


def _between(rule: str, published: float, ours: float, low: float, high: float, better: int) -> Judgement:
    ours_is = HIGHER if published < low else LOWER
    verdict = "reproduced" if low <= published <= high else "better" if ours_is == better else "differs"
    return Judgement(
        verdict, number(ours), f"{number(low)} to {number(high)}", rule, number(max(ours - low, high - ours))
    )


def exact(printed: str, ours: float) -> Judgement:
    """Equal to the printed digits."""
    verdict = "reproduced" if abs(float(printed) - ours) <= half_unit(printed) else "differs"
    return Judgement(verdict, number(ours), "as printed", "exact", number(half_unit(printed)))


def _depths(statistic: np.ndarray) -> np.ndarray:
    """For each batch, how many are at least as far out on its nearer side."""
    order = np.argsort(statistic)
    rising, depths = statistic[order], np.empty(len(statistic), int)
    depths[order] = np.minimum(rising.searchsorted(rising, "right"), len(rising) - rising.searchsorted(rising, "left"))
    return depths


def batch_limits(ours: np.ndarray, batch_size: int) -> np.ndarray:
    """(low or high, mean or sd, measure): what a batch of data sets would report, from ours as (data set, measure).

    Batches are drawn from our data sets with replacement. A few failed fits move all measures together, so the limits
    hold jointly: a share of 1 - ALPHA of the batches lies within all of them at once.
    """
    batches = ours[np.random.default_rng(0).integers(len(ours), size=(batch_size, _BATCHES))]
    statistics = np.stack([batches.mean(axis=0), batches.std(axis=0, ddof=1)], axis=1).round(12)
    depths = np.apply_along_axis(_depths, 0, statistics).min(axis=(1, 2))
    depth = int(np.sort(depths)[int(ALPHA * _BATCHES)])
    return np.sort(statistics, axis=0)[[depth - 1, -depth]]


def typical_of_batch(printed: str, ours: float, low: float, high: float, better: int) -> Judgement:
    """Within those limits, as far as its printed digits can tell. All rounding errors count as equal."""
    slack, published = half_unit(printed) + _ROUNDING_ERROR, float(printed)
    nearest = float(np.clip(np.clip(published, low, high), published - slack, published + slack))
    return _between("batch of data sets", nearest, ours, low, high, better)


def _exact_p_value(first: list[int], second: list[int]) -> float:
    """Fisher, Freeman and Halton: the chance, given the margins, of a table of two rows as unlikely as this."""
    totals = np.sort(np.add(first, second))
    free = np.indices(totals[:-1] + 1).reshape(len(totals) - 1, -1).T
    tables = np.column_stack([free, sum(first) - free.sum(axis=1)])
    tables = tables[(tables[:, -1] >= 0) & (tables[:, -1] <= totals[-1])]
    logs = -(gammaln(tables + 1) + gammaln(totals - tables + 1)).sum(axis=1)
    chances = np.exp(logs - logs.max())
    return float(chances[logs <= 1e-9 - gammaln(np.add([first, second], 1)).sum()].sum() / chances.sum())


def distribution(published: Mapping[int, int], chosen: ArrayLike, true: int) -> Judgement:
    """How often each size was chosen, by an exact test. Sizes beyond the published ones count with the nearest."""
    sizes, theirs = list(published), list(published.values())
    ours = [int((np.clip(chosen, sizes[0], sizes[-1]) == size).sum()) for size in sizes]
    p_value, n = _exact_p_value(theirs, ours), sum(ours)
    is_better = float(np.mean(np.equal(chosen, true))) > published.get(true, 0) / sum(theirs)
    verdict = "reproduced" if p_value >= ALPHA else "better" if is_better else "differs"
    usual = int(np.argmax(theirs))
    wrong = [
        [n - k if j == usual else k * (j == other) for j in range(len(sizes))]
        for other in range(len(sizes))
        for k in range(n + 1)
        if other != usual
    ]
    passing = max((n - counts[usual] for counts in wrong if _exact_p_value(theirs, counts) >= ALPHA), default=0)
    shown = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"
    return Judgement(verdict, ", ".join(map(str, ours)), shown, "exact distribution", f"{passing} of {n} wrong")


def sampling(
    published: float, rounding: float, samples: ArrayLike, better: int = NEITHER, possible: tuple[float, float] = ANY
) -> Judgement:
    """Inside Student's prediction interval for one more sample of users."""
    values = np.asarray(samples, float)
    values, margin = values[values == values], rounding
    if len(values) == 0:
        return NOT_RUN
    if len(values) > 1:
        margin += stdtrit(len(values) - 1, 1 - ALPHA / 2) * values.std(ddof=1) * math.sqrt(1 + 1 / len(values))
    low, high = np.clip([values.mean() - margin, values.mean() + margin], *possible)
    return _between("other samples", published, values.mean(), low, high, better)


def stop(published: int, stops: ArrayLike, limits: tuple[int, int]) -> Judgement:
    """The same for where a search ends. One that is capped by the end of its range might have gone further."""
    judgement = sampling(published, 0.5, stops, possible=limits)
    if judgement == NOT_RUN:
        return judgement
    capped = np.asarray(stops) >= limits[1]
    note = " (capped)" if capped.all() else f" ({out_of(capped)} capped)" if capped.any() else ""
    return judgement._replace(value=judgement.value + note, rule="other searches")


def threshold(ours: float, at_least: float | None, at_most: float | None) -> Judgement:
    """A claim in words, as a share and a bound."""
    if math.isnan(ours):
        return NOT_RUN
    holds = (at_least is None or ours >= at_least) and (at_most is None or ours <= at_most)
    interval, slack = (f"at most {at_most}", at_most) if at_least is None else (f"at least {at_least}", 1 - at_least)
    return Judgement("reproduced" if holds else "differs", number(ours), interval, "threshold", number(slack or 0))
