"""Warnings of what only a finished fit shows."""

from typing import Any

import numpy as np

from ..families.family import Prepared
from ..families.moments import find_moments
from ..validation import warn

_NOTABLE_FLOOR = 1e-4  # of the matrix's variance. A lower floor binds only in blocks that are all but constant
_FAR_BETTER = 20  # in ICL-BIC. A short run's score has a noise of a few units


def warn_about_floors(model: Any, prepared: Prepared) -> None:
    if not model.n_floored_:
        return
    cause = "are (almost) constant"
    if prepared.cells.column_floors.max() > _NOTABLE_FLOOR:
        cause = "vary less than " + ("min_variance" if model.preparation_.floors.given else "rounding would make them")
    warn(f"{model.n_floored_} block(s) {cause}: the variance floor sets their part of ICL-BIC (see min_variance)")


def _has_gene_levels(model: Any, values: np.ndarray) -> bool:
    """Whether the columns of a wide matrix have levels of their own: over many-fold ranges, or within clusters."""
    (n, p), (normaliser, standardiser, centring, _) = values.shape, model.preparation_
    if p < max(n, 100) or normaliser or standardiser or (centring and centring.of_columns):
        return False
    counts, means, spreads, _, _ = find_moments(values)
    low, high = np.quantile(means, [0.1, 0.9])
    if low > 0 and high > 10 * low and np.corrcoef(means, spreads + 1e-9 * means)[0, 1] > 0.8:
        return True
    # Under the model, 5% of the columns' means lie two standard errors from their clusters'.
    expected = model.row_proportions_ @ model.blocks_.means()
    return bool((np.abs(means - expected) * np.sqrt(counts) > 2 * spreads).mean() > 0.4)


def warn_about_gene_levels(model: Any, values: np.ndarray) -> None:
    if _has_gene_levels(model, values):
        warn(
            "the columns have levels of their own, which will decide the clusters; if they are genes, use "
            'normalize="expression" (--preset expression), and for other counts the Poisson family'
        )


def warn_about_one_rate(model: Any) -> None:
    if model.blocks_.counts[1] == 1 < model.n_row_clusters_ and model.preparation_.rows_have_effects:
        warn(
            "with one cluster of rates, each row's own effect takes all that its total says, so the rates tell no rows "
            "apart; fit more column clusters, or make each column a group of a mixed model"
        )


def categorical_advantage(gain: float) -> list[str]:
    """Warn if a quick categorical fit has this much more ICL-BIC than an ordinal one, and return what was said."""
    if gain < _FAR_BETTER:
        return []
    finding = f"categorical model fits these answers far better (its ICL-BIC is about {gain:,.0f} higher)"
    warn(
        f"the {finding}: an ordinal block has one peak, and cannot describe rows that spread over a part of the scale; "
        "try CategoricalCoclustering(ordered=True) (--family categorical), or let a mixed model choose (--family mixed)"
    )
    return [f"The {finding}"]


def limit_reached(argument: str, count: int) -> str:
    """The summary's sentence on a size that was left to us, and that stopped at our own limit."""
    group, _, name = argument.rpartition("__")
    clusters = name.removeprefix("n_").replace("_", " ") + (f" of the group {group!r}" if group else "")
    return f"The number of {clusters} stopped at {count}, the largest that was tried; give a number to have more"
