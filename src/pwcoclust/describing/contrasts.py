"""How each column of one kind differs between a row cluster and the other rows."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..families.cells import missing_cells
from ..preparing.counts import Counts
from ..utils.sparse import with_values

_FEW_COUNT_COLUMNS = 30  # among so few, a low rate tells as much as a high one. Among genes or words it does not
_PRIOR_COUNTS = 3  # added to a cluster's total and to what the others lead one to expect, so one count is no marker
_CLEAR = 0.5  # standard deviations, from which a difference in level comes before any in spread
_LEAST_FOR_SPREAD = 7  # degrees of freedom. With fewer, chance alone gives spreads that differ severalfold
_SHARE_OVER_MEAN = 1.5  # on an ordered scale, a single answer must be so much more telling than the mean to be named


class Contrasts(NamedTuple):
    """Each array is (row cluster, column)."""

    measure: np.ndarray  # "mean", "spread", "rate", "mean step" or "share"
    value: np.ndarray
    others: np.ndarray  # the same measure over the other rows
    strength: np.ndarray  # about a difference in standard deviations, or NaN if the column is not to be named
    is_clear: np.ndarray  # whether it is a clear difference in level
    answer: np.ndarray | None = None  # the cluster's typical answer, or that whose share is given
    others_answer: np.ndarray | None = None


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    top, bottom = np.broadcast_arrays(top, bottom)
    return np.divide(top, bottom, out=np.full(top.shape, np.nan), where=bottom > 0)


def _others(sums: np.ndarray) -> np.ndarray:
    return sums.sum(axis=0) - sums


def _stronger(first: Contrasts, second: Contrasts, handicap: float = 1.0) -> Contrasts:
    take = np.nan_to_num(second.strength) > handicap * np.nan_to_num(first.strength)
    fields = zip(first, second, strict=True)
    return Contrasts(*(None if a is None and b is None else np.where(take, b, a) for a, b in fields))  # type: ignore[arg-type]


class _Moments:
    """Each array is (row cluster, column). Spreads are within the clusters, also those of the other rows."""

    def __init__(self, values: np.ndarray, members: sparse.csr_array) -> None:
        observed = values == values
        origin = np.nan_to_num(ratio(np.nansum(values, axis=0), observed.sum(axis=0)))
        errors = np.where(observed, values - origin, 0.0)
        counts, totals, squares = members @ observed.astype(float), members @ errors, members @ errors**2
        within = (squares - np.nan_to_num(ratio(totals**2, counts))).clip(0)
        self.counts, self.degrees = counts, (counts - 1).clip(0)  # of freedom
        self.overall_spreads = np.sqrt(ratio(squares.sum(axis=0), counts.sum(axis=0)))
        self.means, self.other_means = origin + ratio(totals, counts), origin + ratio(_others(totals), _others(counts))
        self.spreads = np.sqrt(ratio(within, self.degrees))
        self.other_spreads = np.sqrt(ratio(_others(within), _others(self.degrees)))

    def of_means(self, n_errors: float) -> Contrasts:
        """A difference is clear if it is large, and also this many of Welch's standard errors."""
        differences = abs(self.means - self.other_means)
        strength = ratio(differences, self.overall_spreads)
        variances = ratio(self.spreads**2, self.counts) + ratio(self.other_spreads**2, _others(self.counts))
        is_clear = (strength >= _CLEAR) & (differences >= n_errors * np.sqrt(np.nan_to_num(variances)))
        return Contrasts(np.full(strength.shape, "mean"), self.means, self.other_means, strength, is_clear)

    def _log_ratios(self, own: np.ndarray, others: np.ndarray) -> np.ndarray:
        floor = 0.1 * self.overall_spreads + 1e-300  # so that a constant block is not infinitely narrow
        return np.log((own + floor) / (others + floor))

    def of_spreads(self) -> Contrasts:
        strength = abs(self._log_ratios(self.spreads, self.other_spreads))
        measure, never = np.full(strength.shape, "spread"), np.zeros(strength.shape, bool)
        return Contrasts(measure, self.spreads, self.other_spreads, strength, never)

    def shows_spreads(self, never_negative: np.ndarray, n_errors: float) -> np.ndarray:
        """Whether the spreads differ by this many standard errors more than their levels account for.

        In a column that is never negative, the spread may grow with the mean, at most in proportion.
        """
        other_levels = np.sqrt(ratio(_others(self.degrees * np.nan_to_num(self.means) ** 2), _others(self.degrees)))
        expected = self.other_spreads * np.where(
            never_negative & (other_levels > 0), ratio(self.means, other_levels), 1
        )
        nearest = self.spreads.clip(np.fmin(expected, self.other_spreads), np.fmax(expected, self.other_spreads))
        errors = np.sqrt(ratio(np.array(0.5), self.degrees) + ratio(np.array(0.5), _others(self.degrees)))
        has_rows = np.minimum(self.degrees, _others(self.degrees)) >= _LEAST_FOR_SPREAD
        return has_rows & (abs(self._log_ratios(self.spreads, nearest)) >= n_errors * errors)


def _errors_beyond_chance(n_columns: int) -> float:
    """One more standard error than the largest of so many chance differences tends to reach."""
    return 1 + np.sqrt(2 * np.log(max(n_columns, 2)))


def _agreeing(shown: Contrasts, ranked: Contrasts) -> Contrasts:
    agrees = (shown.value > shown.others) == (ranked.value > ranked.others)
    return shown._replace(strength=np.where(agrees, ranked.strength, np.nan), is_clear=agrees & ranked.is_clear)


def of_measurements(values: np.ndarray, transformed: np.ndarray, members: sparse.csr_array) -> Contrasts:
    """In the data's units, but ranked in the model's, where the clusters were found. Both must point the same way."""
    shown, n_errors = _Moments(values, members), _errors_beyond_chance(values.shape[1])
    ranked = shown if transformed is values else _Moments(transformed, members)
    means = _agreeing(shown.of_means(n_errors), ranked.of_means(n_errors))
    spreads = _agreeing(shown.of_spreads(), ranked.of_spreads())
    is_telling = shown.shows_spreads((values < 0).sum(axis=0) == 0, n_errors) & ~means.is_clear
    return _stronger(means, spreads._replace(strength=np.where(is_telling, spreads.strength, np.nan)))


def of_answers(positions: np.ndarray, levels: np.ndarray, ordered: bool, members: sparse.csr_array) -> Contrasts:
    """The answer that the cluster gives most in excess, by Cohen's h, or on an ordered scale mostly the mean."""
    counts = np.stack([members @ (positions == level).astype(float) for level in range(len(levels))], axis=-1)
    shares, other_shares = (ratio(own, own.sum(axis=-1, keepdims=True)) for own in (counts, _others(counts)))
    excess = np.nan_to_num(2 * np.arcsin(np.sqrt(shares)) - 2 * np.arcsin(np.sqrt(other_shares)))
    best = excess.round(9).argmax(axis=-1)
    value, others, strength = (
        np.take_along_axis(own, best[..., None], -1)[..., 0] for own in (shares, other_shares, excess)
    )
    answers, nothing = levels.astype(object), np.full(best.shape, None)
    by_share = Contrasts(
        np.full(best.shape, "share"), value, others, strength, strength >= _CLEAR, answers[best], nothing
    )
    if not ordered or (len(levels) == 2 and levels.dtype == object):  # "higher" would not say which word is meant
        return by_share
    in_words = levels.dtype == object
    steps = np.arange(1.0, len(levels) + 1) if in_words else levels.astype(float)
    by_mean = _Moments(np.append(steps, np.nan)[np.nan_to_num(positions, nan=-1).astype(int)], members).of_means(0)
    median, other_median = ((own.cumsum(axis=-1)[..., :-1] < 0.5).sum(axis=-1) for own in (shares, other_shares))
    by_mean = by_mean._replace(answer=answers[median], others_answer=answers[other_median])
    if in_words:  # the medians are shown beside the direction of the means, and must not contradict it
        agrees = (median - other_median) * (by_mean.value - by_mean.others) >= 0
        measure = np.full(best.shape, "mean step")
        by_mean = by_mean._replace(measure=measure, strength=np.where(agrees, by_mean.strength, np.nan))
    return _stronger(by_mean, by_share, _SHARE_OVER_MEAN)


def of_counts(counts: sparse.csr_array, fitted: Counts, members: sparse.csr_array) -> Contrasts:
    """Rates are counts in a row with the mean total.

    A column is ranked by the log of its fold change, times the root of the share of the cluster's rows that have it.
    So one that is specific to the cluster, and common in it, comes before one that is merely abundant.
    """
    cells, depths = np.fmax(counts.data, 0), fitted.row_effects / fitted.row_effects.mean()
    totals = (members @ with_values(counts, cells)).toarray()
    exposures = (members @ depths)[:, None] - ((members * depths) @ missing_cells(counts)).toarray()
    rates, other_rates = ratio(totals, exposures), ratio(_others(totals), _others(exposures))
    prior = _PRIOR_COUNTS * np.median(cells[cells > 0])
    folds = np.log((totals + prior) / (other_rates * exposures.clip(0) + prior))
    with_counts, sizes = (members @ with_values(counts, 1.0 * (cells > 0))).toarray(), members.sum(axis=1)[:, None]
    common = np.where(folds > 0, ratio(with_counts, sizes), ratio(_others(with_counts), _others(sizes)))
    strength = np.abs(folds) * np.sqrt(common)
    if counts.shape[1] > _FEW_COUNT_COLUMNS:
        strength[folds <= 0] = np.nan
    return Contrasts(np.broadcast_to("rate", rates.shape), rates, other_rates, strength, strength >= _CLEAR)
