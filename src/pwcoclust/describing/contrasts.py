"""How each column of one kind differs between a row cluster and the other rows."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..families.cells import missing_cells
from ..families.poisson import with_values
from ..preparing.counts import Counts

_FEW_COUNT_COLUMNS = 30  # among so few, a low rate tells as much as a high one. Among genes or words it does not
_PRIOR_COUNTS = (
    3  # added to a cluster's total and to what the other rows lead one to expect, so that one count is no marker
)
_SHARE_OVER_MEAN = 1.5  # on an ordered scale, a single answer must be so much more telling than the mean to be named


class Contrasts(NamedTuple):
    """Each array is (row cluster, column)."""

    measure: np.ndarray  # "mean", "spread", "rate", "mean step" or "share"
    value: np.ndarray
    others: np.ndarray  # the same measure over the other rows
    strength: np.ndarray  # about a difference in standard deviations, or NaN if the column is not to be named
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


def _moments(values: np.ndarray, members: sparse.csr_array) -> tuple[Contrasts, Contrasts]:
    """Of the means, and of the spreads within the clusters."""
    observed = values == values
    origin = np.nan_to_num(ratio(np.nansum(values, axis=0), observed.sum(axis=0)))
    errors = np.where(observed, values - origin, 0.0)
    counts, totals = members @ observed.astype(float), members @ errors
    squares = members @ errors**2
    within = (squares - np.nan_to_num(ratio(totals**2, counts))).clip(0)
    overall = np.sqrt(ratio(squares.sum(axis=0), counts.sum(axis=0)))
    means, other_means = ratio(totals, counts), ratio(_others(totals), _others(counts))
    spreads = np.sqrt(ratio(within, counts - 1))
    other_spreads = np.sqrt(ratio(_others(within), _others((counts - 1).clip(0))))
    floor = 0.1 * overall + 1e-300  # so that a constant block is not infinitely narrow
    return (
        Contrasts(
            np.full(means.shape, "mean"), origin + means, origin + other_means, ratio(abs(means - other_means), overall)
        ),
        Contrasts(
            np.full(means.shape, "spread"),
            spreads,
            other_spreads,
            abs(np.log((spreads + floor) / (other_spreads + floor))),
        ),
    )


def of_measurements(values: np.ndarray, transformed: np.ndarray, members: sparse.csr_array) -> Contrasts:
    """In the data's units, but ranked in the model's, where the clusters were found. Both must point the same way."""
    found, own_units = [], _moments(values, members)
    for shown, ranked in zip(
        own_units, own_units if transformed is values else _moments(transformed, members), strict=True
    ):
        agrees = (shown.value > shown.others) == (ranked.value > ranked.others)
        found.append(shown._replace(strength=np.where(agrees, ranked.strength, np.nan)))
    return _stronger(found[0], found[1])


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
    by_share = Contrasts(np.full(best.shape, "share"), value, others, strength, answers[best], nothing)
    if not ordered:
        return by_share
    in_words = levels.dtype == object
    steps = np.arange(1.0, len(levels) + 1) if in_words else levels.astype(float)
    by_mean = _moments(np.append(steps, np.nan)[np.nan_to_num(positions, nan=-1).astype(int)], members)[0]
    median, other_median = (
        answers[(own.cumsum(axis=-1)[..., :-1] < 0.5).sum(axis=-1)] for own in (shares, other_shares)
    )
    measure = np.full(best.shape, "mean step" if in_words else "mean")
    return _stronger(
        by_mean._replace(measure=measure, answer=median, others_answer=other_median), by_share, _SHARE_OVER_MEAN
    )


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
    return Contrasts(np.broadcast_to("rate", rates.shape), rates, other_rates, strength)
