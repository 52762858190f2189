"""Our co-clustering models as methods of a study, and the paper's method in plain NumPy."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..catalogue import FAMILIES
from .fits import Fitted, Searched
from .interface import PARTITIONS, Estimate, FitError, TrueSize

Search = dict[str, range]  # the numbers of clusters to try, by the names of the estimators' arguments

_ALL_TRIES_FAILED = "a cluster became empty in every try at the true size"
_SEARCH_OPTIONS = ("strategy", "criterion")


class Model(NamedTuple):
    family: str
    n_axes: int  # the rows, and the column partitions

    @property
    def size_names(self) -> list[str]:
        """The keys of a setting's `search` that it takes."""
        names = ("row", "column") if self.n_axes == 2 else PARTITIONS[: self.n_axes]
        return [f"n_{name}_clusters" for name in names]

    def __call__(
        self,
        x: np.ndarray,
        size: TrueSize,
        seed: int,
        search: Search,
        options: dict[str, Any],
        measures: list[str],
        earlier_fits: dict[str, Fitted | None] | None = None,
    ) -> Estimate:
        """The fit at the true size, with the search's choice beside it. Own measures may want the whole estimator.

        `earlier_fits` keeps this data set's fits at the true size, for protocols that differ only in how they search.
        """
        from . import chains

        options, true = options | {"family": self.family}, size.for_model(self.n_axes)
        fitter: Any = chains
        if measures or not chains.can_fit(options):
            from . import estimators as fitter
        fits = {} if measures or earlier_fits is None else earlier_fits  # a measure could change the estimator
        fit, chosen, numbers = _fit_once(fits, fitter, x, true, options, seed), None, {}
        if search and (found := fitter.searched(x, [search[name] for name in self.size_names], options, seed)):
            chosen = _chosen(found, fit, true, options)
        elif search:
            numbers = {"right_size": 0.0}
        if fit is None:
            raise FitError(_ALL_TRIES_FAILED, chosen, numbers)
        estimate = fit.estimate()
        estimate.chosen = chosen
        estimate.numbers |= numbers
        return estimate


def _fit_once(
    fits: dict[str, Fitted | None], fitter: Any, x: np.ndarray, size: Sequence[int], options: dict[str, Any], seed: int
) -> Fitted | None:
    """The fit at this size, from `fits` if a protocol that differs only in its search has put one there."""
    key = repr([size, sorted((name, value) for name, value in options.items() if name not in _SEARCH_OPTIONS)])
    # Only an estimator gives the marginal criterion, and a fit straight from the engine has none.
    lacks_estimator = options.get("criterion") == "marginal" and getattr(fits.get(key), "model", None) is None
    if key not in fits or lacks_estimator:
        fits[key] = fitter.fitted(x, size, options, seed)
    return fits[key]


def _chosen(found: Searched, at_true_size: Fitted | None, true: tuple[int, ...], options: dict[str, Any]) -> Estimate:
    is_marginal = options.get("criterion") == "marginal"

    def score(fit: Fitted) -> float:
        return fit.model.marginal_bic_ if is_marginal else fit.icl_bic

    chosen = found.estimate(marginal_bic=score(found.best) if is_marginal else None)
    if options["strategy"] == "exhaustive":
        chosen.numbers["right_size_without_proportions"] = found.best_without("proportion_terms") == true
        chosen.numbers["right_size_without_row_term"] = found.best_without("row_proportion_terms") == true
    chosen.numbers["search_fell_short"] = False
    if at_true_size is not None and at_true_size.filled and found.best.size != true:
        chosen.numbers["search_fell_short"] = score(at_true_size) > score(found.best)
    return chosen


def _models() -> dict[str, Model]:
    found = {"parameter_wise": Model("gaussian", 3), "traditional": Model("gaussian", 2)}
    for family, entry in FAMILIES.items():
        if entry.partitions and family != "gaussian":
            found[family] = Model(family, 1 + len(entry.partitions))
            found |= {f"{family}_shared": Model(family, 2)} if len(entry.partitions) > 1 else {}
    return found


MODELS = _models()


def with_implied(ranges: dict[str, list[int]], p: float = math.inf) -> dict[str, list[int]]:
    """Unless a range is given, tails and skewness have one cluster, and a shared partition up to all combinations."""
    implied = {"n_tail_clusters": [1, 1], "n_skewness_clusters": [1, 1]}
    if "n_mean_clusters" in ranges and "n_variance_clusters" in ranges:
        means, variances = ranges["n_mean_clusters"], ranges["n_variance_clusters"]
        implied["n_column_clusters"] = [min(means[0], variances[0]), int(min(p, means[1] * variances[1]))]
    return implied | ranges


def paper(x: np.ndarray, size: TrueSize, seed: int, search: Search, study: str) -> Estimate:
    """`paper.py`, which has one protocol and no lookahead: a study that is not exhaustive gets its greedy search."""
    from .. import paper as plain

    def estimate_of(fit: plain.Fit, criterion: str) -> Estimate:
        shares = fit.row_proportions, fit.mean_proportions, fit.variance_proportions
        labels = fit.row_labels, fit.mean_labels, fit.variance_labels
        estimate = Estimate(*labels, fit.means, fit.variances, numbers={criterion: fit.icl_bic}, model=fit)
        estimate.proportions, estimate.family = dict(zip(PARTITIONS, shares, strict=False)), "gaussian"
        return estimate

    chosen, numbers = None, {}
    if search:
        ranges = [search[name] for name in MODELS["parameter_wise"].size_names]
        run = plain.exhaustive_search if study == "exhaustive" else plain.greedy_search
        try:
            best = run(x, [own[0] for own in ranges], [own[-1] for own in ranges], seed)
            chosen = estimate_of(best, "chosen_icl_bic")
        except plain.DegenerateChainError:
            numbers = {"right_size": 0.0}
    try:
        estimate = estimate_of(plain.fit(x, size, seed), "icl_bic")
    except plain.DegenerateChainError as error:
        raise FitError(str(error), chosen, numbers) from error
    estimate.chosen = chosen
    estimate.numbers |= numbers
    return estimate
