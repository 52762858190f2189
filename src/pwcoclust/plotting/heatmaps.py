"""The matrix, before and after co-clustering."""

import textwrap
from collections.abc import Iterator
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colorbar import Colorbar
from matplotlib.figure import FigureBase
from matplotlib.image import AxesImage
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ..describing.names import short_names, shown_names
from ..estimators.base import BaseCoclustering
from ..estimators.single import FamilyCoclustering
from ..search import ICLSearch, best_model
from ..validation import are_positions
from .annotations import Strip, make_strips, palette
from .fonts import fonts_for
from .images import Scale, data_image, data_scale, rising_scale, shrink
from .sides import POINTS_PER_NAME, Side, mark
from .style import figure_or_new

_STRIP = 0.035  # of a panel's side
_PANEL_INCHES = 4.5, 3.75
_INCHES_PER_NAME = POINTS_PER_NAME / 72 / 0.62  # the matrix gets about this share of a panel, and its labels the rest
_KEY_INCHES, _KEYS_ACROSS = 1.0, 5  # the colour scales of a mixed model
_MOST_NAMES = 80  # a new figure grows to make room for so many
_MOST_LEVEL_NAMES = 12  # beside a colour scale
_LEGEND_WIDTH = 110  # characters


class Panel(NamedTuple):
    title: str
    image: np.ndarray
    rows: Side
    columns: Side
    scale: Scale


def _add_strips(ax: Axes, rows: Side, columns: Side) -> None:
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


def _draw(ax: Axes, panel: Panel, width: float, height: float) -> AxesImage:
    """The panel will be about this many points wide and high."""
    title, image, rows, columns, scale = panel
    extent = (0, columns.length, rows.length, 0)
    drawn = ax.imshow(image, cmap=scale.colours, norm=scale.norm, aspect="auto", interpolation="none", extent=extent)
    ax.set_title(title, parse_math=False)
    mark(ax.yaxis, rows, ax.axhline, horizontal=False, points=height)
    mark(ax.xaxis, columns, ax.axvline, horizontal=True, points=width)
    _add_strips(ax, rows, columns)
    return drawn


def _name_levels(bar: Colorbar, levels: np.ndarray | None) -> None:
    if levels is not None:
        places = np.arange(0, len(levels), -(-len(levels) // _MOST_LEVEL_NAMES))
        names = short_names([f"{level:g}" if isinstance(level, float) else level for level in levels[places]], 20)
        bar.set_ticks(places.tolist(), labels=names, parse_math=False, fontfamily=fonts_for(names), fontsize=8)


def _points(area: Any) -> np.ndarray:
    """The width and the height of a figure or of an Axes."""
    return np.array(area.bbox.size) * 72 / area.figure.dpi


def _draw_views(figure: FigureBase, panels: list[Panel], grid: tuple[int, int]) -> None:
    """Several views of the same columns, each with its colour scale."""
    axes = [figure.add_subplot(*grid, place + 1) for place in range(len(panels))]
    for ax, panel in zip(axes, panels, strict=True):
        width, height = _points(ax)
        drawn = _draw(ax, panel, 0.95 * width, height)
        _name_levels(figure.colorbar(drawn, ax=ax, label=panel.scale.key, fraction=0.05, pad=0.02), panel.scale.levels)


def _draw_groups(figure: FigureBase, panels: list[Panel]) -> None:
    """Groups of columns side by side, each as wide as its columns need. Their colour scales stand below, by letter."""
    n_lines, widths = _lines_of_keys(len(panels)), np.array([panel.columns.length for panel in panels])
    halves = figure.add_gridspec(2, height_ratios=[_PANEL_INCHES[1], _KEY_INCHES * n_lines])
    places, keys = halves[0].subgridspec(1, len(panels), width_ratios=widths), halves[1].subgridspec(n_lines, 1)
    width, height = _points(figure)
    height *= 0.62 * _PANEL_INCHES[1] / (_PANEL_INCHES[1] + _KEY_INCHES * n_lines)
    axes = [figure.add_subplot(places[index]) for index in range(len(panels))]
    lines = [keys[line].subgridspec(1, 2 * _KEYS_ACROSS, width_ratios=[1, 8] * _KEYS_ACROSS) for line in range(n_lines)]
    for index, (ax, panel) in enumerate(zip(axes, panels, strict=True)):
        letter = ascii_uppercase[index] if len(panels) <= len(ascii_uppercase) else str(index + 1)
        rows = panel.rows if index == len(panels) - 1 else panel.rows._replace(strips=[])
        own = panel._replace(title=letter, rows=rows, columns=panel.columns._replace(title=""))
        drawn = _draw(ax, own, 0.8 * width * widths[index] / widths.sum(), height)
        if index > 0:
            ax.set(yticks=[], ylabel="")
        key = figure.add_subplot(lines[index // _KEYS_ACROSS][2 * (index % _KEYS_ACROSS)], label="<colorbar>")
        bar = figure.colorbar(drawn, cax=key)
        key.tick_params(labelsize=8)
        _name_levels(bar, panel.scale.levels)
        title = f"{letter}: {panel.title}"
        key.set_title(title, loc="left", fontsize=9, parse_math=False, fontfamily=fonts_for([title])).set_in_layout(
            True
        )
        key.yaxis.set_in_layout(False)  # the names run on into the free place beside it
        key.set_xlabel(" ", fontsize=4)  # and the lowest needs room below


def _add_legend(figure: FigureBase, strips: list[Strip]) -> None:
    entries = [entry for strip in strips for entry in strip.legend.items()]
    if not entries:
        return
    names = [textwrap.fill(name, _LEGEND_WIDTH // 2 - 6) for name, _ in entries]
    widest = max(len(line) for name in names for line in name.split("\n"))
    legend = figure.legend(
        [Patch(color=colour) for _, colour in entries],
        names,
        loc="outside lower center",
        ncols=max(1, _LEGEND_WIDTH // (6 + widest)),
        frameon=False,
        prop={"family": fonts_for(names), "size": 8},
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _family_panels(model: FamilyCoclustering, X: Any, all_rows: Side, rows: Side, columns: Side) -> Iterator[Panel]:
    picture, blocks, parameters = model.preparation_.picture(X), model.blocks_, model.FAMILY.parameters
    labels = blocks.labels
    by_partition = [
        columns._replace(title=f"{name} cluster", labels=own)
        for name, own in zip(blocks.partitions, labels[1:], strict=True)
    ]
    titles = [f"Co-clustering by {parameter.name.replace('_', ' ')}" for parameter in parameters]
    scale = data_scale(picture, rows, by_partition[0])

    def data_panel(title: str, rows: Side, columns: Side) -> Panel:
        return Panel(title, data_image(picture, rows, columns), rows, columns, scale)

    yield data_panel("Normalised data" if "normalised" in picture.key else "Original data", all_rows, columns)
    if blocks.is_shared:
        yield data_panel("Traditional co-clustering" if len(parameters) > 1 else "Co-clustering", rows, by_partition[0])
        return
    combined = columns._replace(title="combined cluster", labels=model.column_labels_)
    yield data_panel("Combined co-clustering", rows, combined)
    yield data_panel(titles[0], rows, by_partition[0])
    tables = blocks.by_column()
    for index in range(1, len(parameters)):
        i, j = np.ix_(rows.shown(), by_partition[index].shown())
        if index == 1 and picture.row_effects is None:
            image = np.sqrt(shrink((picture.values[i, j] - tables[0][labels[0][i], j]) ** 2))
            key = f"distance from block {blocks.partitions[0]}"
        else:
            i, j = np.ix_(rows.shown(averaged=False), by_partition[index].shown(averaged=False))
            image, key = tables[index][labels[0][i], j], "fitted value"
        yield Panel(titles[index], image, rows, by_partition[index], rising_scale(key, image))


def _group_panels(model: BaseCoclustering, X: Any, rows: Side, columns: Side) -> Iterator[Panel]:
    for (name, estimator, members), table in zip(model.parts_, model.fitted_tables(X), strict=True):
        picture = estimator.preparation_.picture(table)
        own = columns.only(members)._replace(title="column cluster", labels=estimator.column_labels_)
        title = f"{short_names([name], 20)[0]}\n{estimator.TITLE.lower()} model" + (
            "" if picture.levels is not None else f",\n{picture.key}"
        )
        yield Panel(title, data_image(picture, rows, own), rows, own, data_scale(picture, rows, own))


def _grid(model: FamilyCoclustering) -> tuple[int, int]:
    """The rows and columns of panels."""
    return (1, 2) if model.blocks_.is_shared else (2, (len(model.FAMILY.parameters) + 3) // 2)


def _lines_of_keys(n_groups: int) -> int:
    return -(-n_groups // _KEYS_ACROSS)


def _room_for(names: np.ndarray | None) -> float:
    if names is None or len(names) > _MOST_NAMES or are_positions(names):
        return 0.0
    return len(names) * _INCHES_PER_NAME


def figure_size(model: BaseCoclustering) -> tuple[float, float]:
    """In inches, with room for the names of the rows and the columns unless they are too many."""
    width = max(_PANEL_INCHES[0], _room_for(getattr(model, "column_names_", None)))
    height = max(_PANEL_INCHES[1], _room_for(getattr(model, "row_names_", None)))
    if not isinstance(model, FamilyCoclustering):
        n_groups = len(model.parts_)
        return max(2 * _PANEL_INCHES[0], width + 0.1 * n_groups), height + 1.5 + 1.6 * _lines_of_keys(n_groups)
    n_down, n_across = _grid(model)
    return n_across * width, n_down * height


def plot_coclusters(
    model: BaseCoclustering | ICLSearch,
    X: ArrayLike,
    figure: FigureBase | None = None,
    *,
    row_annotations: Any = None,
    column_annotations: Any = None,
) -> FigureBase:
    """Draw the fitted matrix as given, by combined clusters, and by each column partition.

    The second partition's panel shows distances from the block's centre, and later ones the fitted parameter. A model
    with one column partition gets only the first two panels, and a mixed model a panel for each group, as wide as
    its columns need. Counts are shown as the total of each patch of cells over what independence would give it.

    Parameters
    ----------
    model : fitted estimator or ICLSearch
        A search shows its best model.
    X : array, sparse matrix or data frame
        The matrix that was fitted.
    figure : matplotlib Figure or SubFigure, optional
        Where to draw. A new figure is made large enough for up to 80 names of rows and of columns.
    row_annotations : sequence, Series, DataFrame or dict, optional
        Known classes to draw beside the rows: a label for each row, or several such sets.
    column_annotations : sequence, Series, DataFrame or dict, optional
        The same for the columns.

    Returns
    -------
    matplotlib Figure

    Examples
    --------
    >>> from pwcoclust import ParameterWiseCoclustering, plot_coclusters, simulate
    >>> X, classes, _, _ = simulate(40, 10, [[0, 1], [5, 3]], [[1], [1]], random_state=0)
    >>> model = ParameterWiseCoclustering(2, 2, 1, random_state=0).fit(X)
    >>> plot_coclusters(model, X, row_annotations=classes).axes[0].get_title()
    'Original data'
    """
    model = best_model(model)
    model.fitted_tables(X)
    colours, n, p = palette(), len(model.row_labels_), model.n_features_in_
    row_names, column_names = getattr(model, "row_names_", None), getattr(model, "column_names_", None)
    all_rows = Side("row", row_names, n, make_strips(row_annotations, row_names, n, "row_annotations", colours))
    column_strips = make_strips(column_annotations, column_names, p, "column_annotations", colours)
    columns = Side("column", None if column_names is None else np.array(shown_names(model), object), p, column_strips)
    cluster_names = getattr(model, "row_cluster_names_", None)
    rows = all_rows._replace(title="row cluster", labels=model.row_labels_, cluster_names=cluster_names)
    figure = figure_or_new(figure, *figure_size(model))
    if isinstance(model, FamilyCoclustering):
        _draw_views(figure, list(_family_panels(model, X, all_rows, rows, columns)), _grid(model))
    else:
        _draw_groups(figure, list(_group_panels(model, X, rows, columns)))
    _add_legend(figure, all_rows.strips + column_strips)
    return figure
