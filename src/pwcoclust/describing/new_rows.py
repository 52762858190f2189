"""Warnings that new rows are far from anything that a model has seen.

The limits are wide, so that ordinary new rows pass even where the model fits its data loosely.
"""

import numpy as np
from scipy import sparse

from ..families.continuous import ContinuousFamily
from ..fitting.block_model import BlockModel
from ..preparing.counts import Counts, rows_of_cells
from ..preparing.measurements import Measurements
from ..preparing.normalising import Normaliser, row_means
from ..preparing.preparation import Preparation
from ..validation import warn

_FAR = 5  # block scales. Under a Cauchy distribution, the heaviest tail that is fitted, 13% of cells lie this far out
_WIDE, _WIDE_SHARE = 3, 0.35  # and 20% lie beyond three scales
_NARROW = 0.1  # a row's own spread over the noise that its blocks should have
_FOLD = 2  # by which a sample's trend on the gene levels may differ from the fitted samples', which is 1
_SPREAD_FOLD = 4  # and its spread from the typical one
_LARGE_TOTAL = 10  # times the largest fitted row's


def _warn_of_far_rows(far: np.ndarray, how: str) -> bool:
    """Returns whether any row is far."""
    if far.any():
        warn(
            f"{far.sum()} of {len(far)} row(s), first row {far.argmax()} (from 0), are far from anything that the "
            f"model has seen: {how}. Their clusters mean little; check that they have the units and the scale of the "
            "fitted data"
        )
    return bool(far.any())


def _warn_about_residuals(values: np.ndarray, locations: np.ndarray, widths: np.ndarray) -> None:
    """All three are (row, column), with the parameters of each row's likeliest cluster."""
    distances, observed = np.abs(values - locations) / widths, values == values
    n_cells, far = observed.sum(axis=1), distances > _FAR
    most_far = (far.sum(axis=1) > n_cells / 2) & (n_cells >= min(3, values.shape[1]))
    if _warn_of_far_rows(most_far, f"most of their cells lie over {_FAR} standard deviations from their blocks"):
        return
    if n_cells.sum() >= 30 and (distances > _WIDE).sum() > _WIDE_SHARE * n_cells.sum():
        _warn_of_far_rows(n_cells > 0, "their cells vary far more than the blocks allow")
        return
    expected = row_means(values * 0 + widths**2).clip(1e-300)
    spreads = np.sqrt(row_means((values - row_means(values)) ** 2) / expected)[:, 0]
    narrow = (spreads > 1e-9) & (spreads < _NARROW) & (n_cells >= 8)
    if narrow.mean() > 0.5:
        _warn_of_far_rows(narrow, "their cells vary far less than the blocks do")
        return
    # A fitted column can lie up to the root of the number of columns from its blocks, if it is alone there.
    n_far = (distances > max(2 * _FAR, values.shape[1] ** 0.5)).sum(axis=0)
    if (odd := (n_far >= 5) & (n_far > 0.8 * observed.sum(axis=0))).any():
        warn(
            f"{odd.sum()} column(s), first column {odd.argmax()} (from 0), are far from their fitted values; check "
            "their units"
        )


def _warn_about_samples(values: np.ndarray, recipe: Normaliser) -> bool:
    """Normalising hides a change of scale, so look at what it takes out. Returns whether it warned."""
    normalised, effects = recipe.transform(values)
    enough = (values == values).sum(axis=1) >= 20
    folds = np.abs(np.log(effects.spreads[:, 0] / recipe.typical_spread))
    far = folds > np.log(_SPREAD_FOLD)
    if recipe.gene_levels.std() > recipe.typical_spread:  # otherwise the levels say too little
        levels = values * 0 + recipe.gene_levels
        levels -= row_means(levels)
        trends = 1 + (row_means(normalised * effects.spreads * levels) / row_means(levels**2).clip(1e-300))[:, 0]
        far |= (trends < 1 / _FOLD) | (trends > _FOLD)
    return _warn_of_far_rows(
        far & enough, "they do not follow the fitted genes' levels, as if their logs had been taken or undone"
    )


def _warn_about_totals(counts: sparse.csr_array, fitted: Counts) -> None:
    if fitted.whole:
        rows, n = rows_of_cells(counts), counts.shape[0]
        n_fractions = np.bincount(rows, np.abs(counts.data - counts.data.round()) > 0, n)
        mostly_fractions = n_fractions > np.bincount(rows, minlength=n) / 4
        if _warn_of_far_rows(mostly_fractions, "they hold fractions, such as logs, and not counts"):
            return
    totals = fitted.observe_rows(counts).row_effects
    assert totals is not None
    least = fitted.row_effects[fitted.row_effects > 0].min() / _LARGE_TOTAL
    if (too_small := (totals > 0) & (totals < least)).mean() > 0.5:
        _warn_of_far_rows(too_small, f"their totals are under 1/{_LARGE_TOTAL} of the smallest fitted one, as logs are")
    too_large = totals > _LARGE_TOTAL * fitted.row_effects.max()
    _warn_of_far_rows(too_large, f"their totals are over {_LARGE_TOTAL} times the largest fitted one")


def warn_about_new_rows(values: np.ndarray, labels: np.ndarray, preparation: Preparation, blocks: BlockModel) -> None:
    """`labels` are the rows' likeliest clusters."""
    if isinstance(preparation, Counts):
        _warn_about_totals(values, preparation)
    elif isinstance(preparation, Measurements) and isinstance(blocks.family, ContinuousFamily):
        if preparation.normaliser and _warn_about_samples(values, preparation.normaliser):
            return
        observations, parameters = preparation.observe_rows(values), blocks.by_column()
        locations = parameters[0][labels]
        if observations.free_rows and observations.n_observed < values.size:  # such a row has its own level
            locations = locations + row_means(observations.values - locations)
        _warn_about_residuals(observations.values, locations, blocks.family.widths(*parameters)[labels])
