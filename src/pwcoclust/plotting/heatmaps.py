"""The matrix, before and after co-clustering."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import FigureBase
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..estimators.coclustering import check_is_fitted_matrix
from ..estimators.problem import read_values
from ..estimators.structure import by_axis, by_column, fitted, structure
from ..estimators.units import convert
from ..validation import are_positions
from .annotations import Strip, make_strips, palette
from .fonts import fonts_for
from .style import figure_or_new

_PIXELS = 250  # along each side of a panel; more members than that are averaged
_MEMBERS_PER_PIXEL = 12
_POINTS_PER_NAME = 5.5
_STRIP = 0.035  # of a panel's side
_MAX_NUMBERS = 14  # cluster numbers that fit along a side


class _Side(NamedTuple):
    """The rows or the columns of a panel."""

    title: str
    names: np.ndarray | None
    length: int
    strips: list[Strip]
    labels: np.ndarray | None = None
    cluster_names: np.ndarray | None = None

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


def _short(name: str) -> str:
    name = "".join(character if character.isprintable() else " " for character in name)
    return name if len(name) <= 16 else f"{name[:7]}…{name[-8:]}"


def _mark(axis: Axis, side: _Side, draw_border: Any, rotation: int, points: float) -> None:
    """Cluster numbers, and members' names if they fit into this many points."""
    axis.set_label_text(side.title)
    axis.set_ticks(
        [tick for tick in MaxNLocator(5, integer=True).tick_values(0, side.length) if 0 <= tick <= side.length]
    )
    labels = None if side.labels is None else side.labels[side.order()]
    if labels is not None:
        starts = np.flatnonzero(np.diff(labels, prepend=-1))
        sizes = np.diff(starts, append=side.length)
        for border in starts[1:][(sizes[1:] + sizes[:-1] > side.length / 100) | (len(starts) < 30)]:
            draw_border(border, color="black", linewidth=0.8 if len(starts) < 10 else 0.45 if len(starts) < 50 else 0.1)
        labels = np.array(
            [_short(str(k)) for k in (labels if side.cluster_names is None else side.cluster_names[labels])]
        )
        middles = starts + sizes / 2
        room = side.length / _MAX_NUMBERS * (max(1, 0.6 * max(map(len, labels[starts]))) if rotation else 1)
        named: list[int] = []
        for k in np.argsort(-sizes, kind="stable"):  # large clusters get their numbers first
            if all(abs(middles[k] - middles[other]) > room for other in named):
                named.append(k)
        numbers = labels[starts[sorted(named)]]
        axis.set_ticks(middles[sorted(named)], numbers, parse_math=False, fontfamily=fonts_for(numbers))
    if side.names is not None and side.length * _POINTS_PER_NAME <= points and not are_positions(side.names):
        names = [_short(name) for name in side.names[side.order()]]
        names = names if labels is None else [f"{name} · {label}" for name, label in zip(names, labels, strict=True)]
        font: dict[str, Any] = {"fontsize": min(7, points / side.length - 0.7), "fontfamily": fonts_for(names)}
        axis.set_ticks(np.arange(side.length) + 0.5, names, parse_math=False, rotation=rotation, **font)
    axis.set_tick_params(length=2)


def _add_strips(ax: Axes, rows: _Side, columns: _Side) -> None:
    """To the right of the matrix and above it."""
    n, p = rows.length, columns.length
    options: dict[str, Any] = {"aspect": "auto", "interpolation": "none"}
    for k, strip in enumerate(rows.strips):
        left, right = (p * (1 + _STRIP * edge) for edge in (k + 0.25, k + 1))
        ax.imshow(strip.colours[rows.shown(), None], extent=(left, right, n, 0), **options)
    for k, strip in enumerate(columns.strips):
        bottom, top = (-n * _STRIP * edge for edge in (k + 0.25, k + 1))
        ax.imshow(strip.colours[None, columns.shown()], extent=(0, p, bottom, top), **options)
    ax.set(xlim=(0, p * (1 + _STRIP * len(rows.strips))), ylim=(n, -n * _STRIP * len(columns.strips)))


def _panel(ax: Axes, title: str, image: np.ndarray, sides: tuple[_Side, _Side], key: str, **colours: Any) -> None:
    rows, columns = sides
    picture = ax.imshow(
        image, aspect="auto", interpolation="none", extent=(0, columns.length, rows.length, 0), **colours
    )
    ax.set_title(title)
    width, height = np.array(ax.bbox.size) * 72 / ax.figure.dpi
    _mark(ax.yaxis, rows, ax.axhline, rotation=0, points=height)
    _mark(ax.xaxis, columns, ax.axvline, rotation=90, points=0.95 * width)
    _add_strips(ax, rows, columns)
    ax.figure.colorbar(picture, ax=ax, label=key, fraction=0.05, pad=0.02)


def _add_legend(figure: FigureBase, strips: list[Strip]) -> None:
    legend = {name[:40]: colour for strip in strips for name, colour in strip.legend.items()}
    handles = [Patch(color=colour) for colour in legend.values()]
    n_columns = max(1, 110 // (6 + max(map(len, legend))))
    font = {"family": fonts_for(legend), "size": 8}
    box = figure.legend(handles, list(legend), loc="outside lower center", ncols=n_columns, frameon=False, prop=font)
    for text in box.get_texts():
        text.set_parse_math(False)


def figure_size(model: Any) -> tuple[float, float]:
    parts = structure(model)
    return (9, 3.8) if parts.tied else (9 if len(parts.parameters) == 2 else 13, 7.5)


def plot_coclusters(
    model: Any,
    X: ArrayLike,
    figure: FigureBase | None = None,
    *,
    row_annotations: Any = None,
    column_annotations: Any = None,
) -> FigureBase:
    """The fitted matrix X as given, by combined clusters, and by each partition. A search shows its best model.

    The second partition's panel shows distances from the block's centre, and later ones the fitted parameter. A model
    with one column partition gets the first two panels. Annotations are known classes: a label for each member, a
    Series, or a DataFrame or dict of several.
    """
    check_is_fitted_matrix(model := fitted(model), X)
    parts, labels, values = structure(model), by_axis(model, "labels"), convert(model, read_values(model, X)).values
    colours, (n, p) = palette(), values.shape
    row_names, column_names = getattr(model, "row_names_", None), getattr(model, "column_names_", None)
    all_rows = _Side("row", row_names, n, make_strips(row_annotations, row_names, n, "row_annotations", colours))
    strips = make_strips(column_annotations, column_names, p, "column_annotations", colours)
    all_columns = _Side("column", column_names, p, strips)
    rows = all_rows._replace(
        title="row cluster", labels=labels[0], cluster_names=getattr(model, "row_cluster_names_", None)
    )
    by_partition = [all_columns._replace(title=f"{parts.partitions[k]} cluster", labels=labels[k]) for k in parts.axes]
    titles = [f"Co-clustering by {kind.name.replace('_', ' ')}" for kind in parts.parameters]
    panels = {"Normalised data" if model.normalize else "Original data": (all_rows, all_columns)}
    if parts.tied:
        panels["Traditional co-clustering"] = rows, by_partition[0]
    else:
        combined = all_columns._replace(title="combined cluster", labels=model.column_labels_)
        panels |= {"Combined co-clustering": (rows, combined), titles[0]: (rows, by_partition[0])}

    figure = figure_or_new(figure, *figure_size(model))
    shape = (1, 2) if parts.tied else (2, (len(parts.parameters) + 3) // 2)
    axes = iter([figure.add_subplot(*shape, k + 1) for k in range(2 if parts.tied else 2 + len(parts.parameters))])
    low, high = np.nanpercentile(values[np.ix_(rows.shown(), by_partition[0].shown())], [1, 99])
    key = "level, from 0" if hasattr(model, "levels_") else "value"
    key = "normalised value" if model.normalize else "standardised value" if model.standardize else key
    diverging, rising = (colormaps[name].with_extremes(bad="0.6") for name in ("RdBu_r", "viridis"))
    for title, sides in panels.items():
        image = _shrink(values[np.ix_(sides[0].shown(), sides[1].shown())])
        _panel(next(axes), title, image, sides, key, cmap=diverging, vmin=low, vmax=high)
    tables = by_column(model)
    for kind in range(1, 0 if parts.tied else len(tables)):
        i, j = np.ix_(rows.shown(), by_partition[kind].shown())
        if kind == 1:
            image = np.sqrt(_shrink((values[i, j] - tables[0][labels[0][i], j]) ** 2))
            key = f"distance from block {parts.partitions[1]}"
        else:
            image, key = _shrink(tables[kind][labels[0][i], j]), "fitted value"
        low, high = np.nanpercentile(image, [2, 98])
        _panel(next(axes), titles[kind], image, (rows, by_partition[kind]), key, cmap=rising, vmin=low, vmax=high)
    if any(strip.legend for strip in all_rows.strips + strips):
        _add_legend(figure, all_rows.strips + strips)
    return figure
