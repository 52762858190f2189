"""The matrix, before and after co-clustering."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .style import figure_or_new

_PIXELS = 250  # along each side of a panel; more members than that are averaged
_MEMBERS_PER_PIXEL = 12
_MAX_NAMES = 30
_MAX_NUMBERS = 14  # cluster numbers that fit along a side


class _Side(NamedTuple):
    """The rows or the columns of a panel."""

    title: str
    names: np.ndarray | None
    length: int
    labels: np.ndarray | None = None

    def order(self) -> np.ndarray:
        return np.arange(self.length) if self.labels is None else np.argsort(self.labels, kind="stable")

    def shown(self) -> np.ndarray:
        """Evenly spaced members. Averaging unsorted neighbours would only grey the picture."""
        limit = _PIXELS * (1 if self.labels is None else _MEMBERS_PER_PIXEL)
        return self.order()[np.linspace(0, self.length - 1, min(self.length, limit)).round().astype(int)]


def _shrink(values: np.ndarray) -> np.ndarray:
    """Average down to at most `_PIXELS` a side, skipping NaN."""
    sums, counts = np.nan_to_num(values), np.isfinite(values).astype(float)
    for axis, length in enumerate(values.shape):
        starts = np.linspace(0, length, min(length, _PIXELS), endpoint=False).astype(int)
        sums, counts = np.add.reduceat(sums, starts, axis), np.add.reduceat(counts, starts, axis)
    return np.where(counts > 0, sums / np.maximum(counts, 1), np.nan)


def _mark(axis: Axis, side: _Side, draw_border: Any, rotation: int) -> None:
    axis.set_label_text(side.title)
    axis.set_major_locator(MaxNLocator(5, integer=True))
    if side.labels is not None:
        clusters, sizes = np.unique(side.labels, return_counts=True)
        ends = sizes.cumsum()
        for border in ends[:-1]:
            draw_border(border, color="black", linewidth=0.8 if len(clusters) < 10 else 0.45)
        middles = ends - sizes / 2
        named: list[int] = []
        for k in np.argsort(-sizes, kind="stable"):  # large clusters get their numbers first
            if all(abs(middles[k] - middles[other]) > side.length / _MAX_NUMBERS for other in named):
                named.append(k)
        axis.set_ticks(middles[sorted(named)], list(map(str, clusters[sorted(named)])))
    if side.names is not None and side.length <= _MAX_NAMES:
        printable = ("".join(c if c.isprintable() else " " for c in name) for name in side.names[side.order()])
        names = [name if len(name) <= 16 else f"{name[:7]}…{name[-8:]}" for name in printable]
        if side.labels is not None:
            names = [f"{name} · {label}" for name, label in zip(names, np.sort(side.labels), strict=True)]
        axis.set_ticks(np.arange(side.length) + 0.5, names, parse_math=False, rotation=rotation, fontsize=6)
    axis.set_tick_params(length=2)


def _panel(ax: Axes, title: str, image: np.ndarray, sides: tuple[_Side, _Side], key: str, **colours: Any) -> None:
    rows, columns = sides
    extent = 0, columns.length, rows.length, 0
    picture = ax.imshow(image, aspect="auto", interpolation="none", extent=extent, **colours)
    ax.set_title(title)
    _mark(ax.yaxis, rows, ax.axhline, rotation=0)
    _mark(ax.xaxis, columns, ax.axvline, rotation=90)
    ax.figure.colorbar(picture, ax=ax, label=key, fraction=0.05, pad=0.02)


def plot_coclusters(model: Any, X: ArrayLike, figure: FigureBase | None = None) -> FigureBase:
    """The fitted matrix X as given, by combined clusters, by mean clusters and by variance clusters.

    The variance panel shows distances from the block means. A traditional model gets the first two panels.
    """
    row_labels, mean_labels, variance_labels = model._by_axis("labels")
    model._check_is_fitted_matrix(X)
    values = model._standardised(model._values(X, reset=False))
    n, p = values.shape
    row_names, column_names = getattr(model, "row_names_", None), getattr(model, "column_names_", None)
    rows = _Side("row cluster", row_names, n, row_labels)
    combined = _Side("column cluster" if model._tied else "combined cluster", column_names, p, model.column_labels_)
    panels = {"Original data": (_Side("row", row_names, n), _Side("column", column_names, p))}
    panels["Traditional co-clustering" if model._tied else "Combined co-clustering"] = rows, combined
    if not model._tied:
        panels["Co-clustering by means"] = rows, _Side("mean cluster", column_names, p, mean_labels)
    figure = figure_or_new(figure, 9, 3.8 if model._tied else 7.5)
    axes = figure.subplots(1 if model._tied else 2, 2, squeeze=False).ravel()
    low, high = np.nanpercentile(values[np.ix_(rows.shown(), combined.shown())], [1, 99])
    diverging = colormaps["RdBu_r"].with_extremes(bad="0.6")
    for ax, (title, sides) in zip(axes, panels.items(), strict=False):
        image = _shrink(values[np.ix_(sides[0].shown(), sides[1].shown())])
        key = "standardised value" if model.standardize else "value"
        _panel(ax, title, image, sides, key, cmap=diverging, vmin=low, vmax=high)
    if not model._tied:
        columns = _Side("variance cluster", column_names, p, variance_labels)
        i, j = np.ix_(rows.shown(), columns.shown())
        spread = np.sqrt(_shrink((values[i, j] - model.means_[row_labels[i], mean_labels[j]]) ** 2))
        low, high = np.nanpercentile(spread, [2, 98])
        colours = {"cmap": colormaps["viridis"].with_extremes(bad="0.6"), "vmin": low, "vmax": high}
        _panel(axes[3], "Co-clustering by variances", spread, (rows, columns), "distance from block mean", **colours)
    return figure
