"""From a matrix of any size to the pixels of a panel, and their colour scale."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap, Normalize, TwoSlopeNorm
from scipy import sparse

from ..preparing.preparation import Picture
from .annotations import palette
from .sides import PIXELS, Side

_CELLS_PER_PATCH = 10  # stored cells of a sparse matrix. With fewer, a panel is speckled and shows no blocks
_LEAST_PATCHES = 60  # along a side, however sparse the matrix


class Scale(NamedTuple):
    key: str
    colours: Colormap
    norm: Normalize
    levels: np.ndarray | None = None


def _with_grey_gaps(colours: Any) -> Colormap:
    return (colormaps[colours] if isinstance(colours, str) else colours).with_extremes(bad="0.6")


def shrink(values: np.ndarray) -> np.ndarray:
    """Average down to at most `PIXELS` a side, skipping NaN."""
    sums, counts = np.nan_to_num(values), np.isfinite(values).astype(float)
    for axis, length in enumerate(values.shape):
        starts = np.linspace(0, length, min(length, PIXELS), endpoint=False).astype(int)
        sums, counts = np.add.reduceat(sums, starts, axis), np.add.reduceat(counts, starts, axis)
    return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)


def _patches(side: Side, n_patches: int) -> sparse.csr_array:
    """(patch, member): ones that gather neighbours in the side's order."""
    n_patches = min(n_patches, side.length)
    places = np.arange(side.length) * n_patches // side.length
    return sparse.csr_array((np.ones(side.length), (places, side.order())), (n_patches, side.length))


def _totals_over_exposures(picture: Picture, rows: Side, columns: Side) -> np.ndarray:
    counts, row_effects, column_effects = picture.values, picture.row_effects, picture.column_effects
    assert row_effects is not None and column_effects is not None
    n_patches = int(np.clip(np.sqrt(counts.nnz / _CELLS_PER_PATCH), _LEAST_PATCHES, PIXELS))
    left, right = _patches(rows, n_patches), _patches(columns, n_patches)
    observed, gaps = (
        sparse.csr_array((cells, counts.indices, counts.indptr), counts.shape)
        for cells in (np.nan_to_num(counts.data), np.isnan(counts.data).astype(float))
    )
    totals, full = (left @ observed @ right.T).toarray(), np.outer(left @ row_effects, right @ column_effects)
    exposures = full - ((left * row_effects) @ gaps @ (right * column_effects).T).toarray()
    return np.divide(totals, exposures, out=np.full_like(totals, np.nan), where=exposures > 1e-9 * full)


def data_image(picture: Picture, rows: Side, columns: Side) -> np.ndarray:
    if picture.row_effects is not None:
        return _totals_over_exposures(picture, rows, columns)
    return shrink(picture.values[np.ix_(rows.shown(picture.ordered), columns.shown(picture.ordered))])


def data_scale(picture: Picture, rows: Side, columns: Side) -> Scale:
    """One scale for all panels of the data, from the panel with these sides."""
    diverging = _with_grey_gaps("RdBu_r")
    if picture.row_effects is not None:
        high = np.nanpercentile(data_image(picture, rows, columns), 97)
        return Scale(picture.key, diverging, TwoSlopeNorm(1, 0, max(high, 1.5)))
    if picture.levels is None:
        low, high = np.nanpercentile(picture.values[np.ix_(rows.shown(), columns.shown())], [1, 99])
        if picture.is_centred:
            high = max(-low, high)
            low = -high
        return Scale(picture.key, diverging, Normalize(low, high))
    n_levels = len(picture.levels)
    if picture.ordered:
        return Scale(picture.key, diverging, Normalize(0, n_levels - 1), picture.levels)
    distinct = ListedColormap([colour for colour, _ in zip(palette(), range(n_levels), strict=False)])
    return Scale(picture.key, distinct.with_extremes(bad="white"), Normalize(-0.5, n_levels - 0.5), picture.levels)


def rising_scale(key: str, image: np.ndarray) -> Scale:
    return Scale(key, _with_grey_gaps("viridis"), Normalize(*np.nanpercentile(image, [2, 98])))
