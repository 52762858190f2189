"""The figure that any simulation setting gets, and one that joins several."""

import math
import textwrap
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..plotting.style import MARKERS, colour
from ..workflow.exhibits.figures import WIDTH, figure_step
from .factors import is_numeric
from .measures import BOUNDS
from .names import SERIES, Layout

_TITLES = {
    "row_ari": "ARI of rows,\ntrue size given",
    "column_ari": "ARI of columns,\ntrue size given",
    "chosen_rows": "Row clusters\nchosen",
    "right_size": "Share choosing\nthe true size",
    "preferred": "Share with the\nbest criterion",
}
_MOST_COLUMNS, _MOST_ROWS, _PAGE_HEIGHT = 6, 8, 8.4  # of panels, and in inches
_CHARACTERS_ACROSS = 100  # of the tick labels, side by side across the figure
_TURNED_LABELS_ACROSS = 40  # and of such labels, when they are turned upright
_AXIS_ROOM = 0.08  # the share of the figure's width that the numbers of one vertical axis take


def _set_range(ax: Axes, metric: str, rows: pd.DataFrame) -> None:
    """`rows` are those of all the panels that share this axis."""
    if BOUNDS.get(metric, (0, 0))[1] == 1:
        ax.set_ylim(min(-0.05, np.nan_to_num(rows["mean"].min()) - 0.05), 1.05)
    elif metric == "chosen_rows" and rows["mean"].notna().any():
        ax.set_ylim(0, np.ceil(rows["mean"].max()) + 1)
        ax.locator_params(axis="y", integer=True)


def _panel(ax: Axes, rows: pd.DataFrame, series: list[str], layout: Layout, factor: str | None, room: float) -> None:
    """Steps are evenly spaced whatever their values, and only numbers are joined by lines.

    Markers are hollow, so that equal values all show. `room` is the panel's share of the figure's width.
    """
    steps = layout.levels(factor) if factor else [""]
    is_joined = factor is not None and is_numeric(layout.sweep[factor])
    for name, own in rows.groupby(SERIES, sort=False):
        k = series.index(name)
        x = own[factor].map(steps.index).to_numpy(float) if factor else np.zeros(len(own))
        x = x + (0 if is_joined else 0.6 * ((k + 0.5) / len(series) - 0.5))
        reach = (own["mean"] - own["low"]).clip(lower=0), (own["high"] - own["mean"]).clip(lower=0)
        style: dict[str, Any] = {"color": colour(k), "marker": MARKERS[k % len(MARKERS)], "mfc": "none", "ms": 4.5}
        ax.errorbar(x, own["mean"], reach, **style, lw=0.9, ls="-" if is_joined else "none", label=name)
    ticks = [layout.level(factor, step) for step in steps] if factor else []
    if is_joined:  # the steps between labelled numbers can be told from their order
        stride = math.ceil(len(ticks) / max(2, _TURNED_LABELS_ACROSS * room))
        ticks = [tick if k % stride == 0 else "" for k, tick in enumerate(ticks)]
    is_crowded = len(ticks) * max((len(tick) + 1 for tick in ticks), default=0) > _CHARACTERS_ACROSS * room
    ax.set_xticks(range(len(ticks)), ticks, rotation=90 if is_crowded else 0)
    margin = 0.1 * (len(steps) - 1) if is_joined and len(steps) > 1 else 0.5
    ax.set_xlim(-margin, len(steps) - 1 + margin)


def _add_legend(figure: Figure) -> None:
    # matplotlib's own list would leave out a name that begins with an underscore.
    entries: dict[str, Any] = {str(each.get_label()): each for ax in figure.axes for each in ax.containers}
    if len(entries) > 1:
        n_columns = max(1, min(4, 110 // (max(map(len, entries)) + 6)))
        legend = figure.legend(entries.values(), ["name"] * len(entries), loc="outside upper center", ncols=n_columns)
        for text, name in zip(legend.get_texts(), entries, strict=True):
            text.set_text(name)


def _failure_note(tables: list[pd.DataFrame]) -> str:
    if not any(table["n_failed"].any() for table in tables):
        return ""
    return "Some fits or measures failed, and are left out of the means. The table counts them."


def _cells(table: pd.DataFrame, layout: Layout, factors: list[str]) -> list[tuple[list[str], pd.DataFrame]]:
    """The rows at each combination of these factors, with a phrase for each factor's level."""
    cells = []
    for levels in product(*map(layout.levels, factors)):
        pairs = list(zip(factors, levels, strict=True))
        phrases = [f"{layout.label(factor)} = {layout.level(factor, level)}" for factor, level in pairs]
        cells.append((phrases, table[(table[factors] == list(levels)).all(axis=1)] if factors else table))
    return cells


def _wrapped(texts: list[str], width: int) -> str:
    return "\n".join(line for text in texts for line in textwrap.wrap(text, width))


@figure_step
def curves(figure: Figure, summary: str, layout: dict[str, Any]) -> None:
    """The factor with most levels runs along each panel. Each measure has a panel at each combination of the others.

    Where those would not fit below each other on a page, they go side by side, and the last measures make way.
    """
    own = Layout(**layout)
    table = own.read(summary)
    along = max(own.sweep, key=lambda factor: len(own.sweep[factor]), default=None)
    cells = _cells(table, own, [factor for factor in own.sweep if factor != along])
    found = list(table["metric"].unique())
    metrics = own.measures or [*_TITLES, *(metric for metric in found if metric not in BOUNDS)]
    n_across = math.ceil(len(cells) / _MOST_ROWS)
    metrics = ([metric for metric in metrics if metric in found] or ["row_ari"])[: max(1, _MOST_COLUMNS // n_across)]
    n_rows, n_columns = math.ceil(len(cells) / n_across), n_across * len(metrics)

    margins = 1.1 + 0.06 * table[SERIES].nunique()  # inches, for the titles, the ticks and the legend
    figure.set_size_inches(WIDTH, min(_PAGE_HEIGHT, margins + 1.4 * n_rows))
    grid = figure.subplots(n_rows, n_columns, squeeze=False, sharex=True)
    places, series = grid.reshape(-1, len(metrics)), list(table[SERIES].unique())
    for panels, (phrases, rows) in zip(places, cells, strict=False):
        for ax, top, metric in zip(panels, places[0], metrics, strict=True):
            if ax is not top:  # before drawing, or the range would be that of the top panel alone
                ax.sharey(top)
            _panel(ax, rows[rows["metric"] == metric], series, own, along, 1 / n_columns - _AXIS_ROOM)
            _set_range(ax, metric, table[table["metric"] == metric])
        panels[0].set_ylabel(_wrapped(phrases, 24 if n_rows < 6 else 16), fontsize=8 if len(phrases) < 2 else 6.5)
    for ax in places[len(cells) :].flat:
        ax.set_visible(False)
    for ax, metric in zip(grid[0], metrics * n_across, strict=True):
        is_built_in = metric in _TITLES and metric not in own.labels
        title = _TITLES[metric] if is_built_in else _wrapped([own.heading(metric)], 90 // n_columns)
        ax.set_title(title, fontsize=9 if n_columns < 5 else 7)
    if below := "\n".join(filter(None, [own.label(along) if along else "", _failure_note([table])])):
        figure.supxlabel(below, fontsize="medium")
    _add_legend(figure)


@figure_step
def joined(
    figure: Figure, titles: dict[str, str], layouts: dict[str, Any], metrics: list[str], **summaries: str
) -> None:
    """A row of panels for each measure, and a column for each setting at each combination of its later factors."""
    own = {name: Layout(**fields) for name, fields in layouts.items()}
    tables = {name: own[name].read(path) for name, path in summaries.items()}
    if any("Gaussian" in set(table[SERIES]) for table in tables.values()):  # one name for one model in all panels
        tables = {name: table.replace({SERIES: {"Parameter-wise": "Gaussian"}}) for name, table in tables.items()}
    everything = pd.concat(tables)
    series = sorted(everything[SERIES].unique(), key=lambda name: name != "Gaussian")  # and one colour
    columns = [
        (name, "\n".join([titles[name], *map(str.lower, phrases)]), rows)
        for name, table in tables.items()
        for phrases, rows in _cells(table, own[name], list(own[name].sweep)[1:])
    ]
    figure.set_size_inches(WIDTH, 1.0 + 1.3 * len(metrics))
    grid = figure.subplots(len(metrics), len(columns), squeeze=False, sharex="col", sharey="row")
    for panels, (name, title, rows) in zip(grid.T, columns, strict=True):
        along = next(iter(own[name].sweep), None)
        for ax, metric in zip(panels, metrics, strict=True):
            _panel(ax, rows[rows["metric"] == metric], series, own[name], along, 1 / len(columns))
            _set_range(ax, metric, everything[everything["metric"] == metric])
        panels[0].set_title(title)
        panels[-1].set_xlabel(own[name].label(along or ""))
    for ax, metric in zip(grid[:, 0], metrics, strict=True):
        ax.set_ylabel(_TITLES[metric])
    if note := _failure_note(list(tables.values())):
        figure.supxlabel(note, fontsize="medium")
    _add_legend(figure)
