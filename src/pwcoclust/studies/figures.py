"""The figure that any simulation setting gets, and one that joins several."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..plotting.style import MARKERS, colour
from ..workflow.exhibits.figures import WIDTH, figure_step
from ..workflow.exhibits.wording import label, number, series_label

_TITLES = {
    "row_ari": "ARI of rows,\ntrue size given",
    "column_ari": "ARI of columns,\ntrue size given",
    "chosen_rows": "Row clusters\nchosen",
    "right_size": "Share choosing\nthe true size",
    "preferred": "Share with the\nbest criterion",
}


def _panel(ax: Axes, rows: pd.DataFrame, series: list[str], axis: str | None) -> None:
    """Steps of a sweep are evenly spaced whatever their values. Markers are hollow, so that equal values all show."""
    steps = sorted(rows[axis].unique()) if axis else []
    for name, own in rows.groupby("series", sort=False):
        k = series.index(name)
        x = own[axis].map(steps.index) if axis else [k]
        reach = (own["mean"] - own["low"]).clip(lower=0), (own["high"] - own["mean"]).clip(lower=0)
        marker = MARKERS[k % len(MARKERS)]
        ax.errorbar(x, own["mean"], reach, color=colour(k), marker=marker, mfc="none", ms=4.5, lw=0.9, label=name)
    ax.set_xticks(range(len(steps)), list(map(number, steps)))
    ax.margins(x=0.1)
    if "chosen_rows" not in set(rows["metric"]):
        ax.set_ylim(-0.05, 1.05)
    else:
        ax.set_ylim(0, np.ceil(rows["mean"].max()) + 1)
        ax.locator_params(axis="y", integer=True)


def _read(summary: str) -> pd.DataFrame:
    table = pd.read_csv(summary)
    pairs, methods = table[["method", "protocol"]].to_numpy(), table["method"].unique()
    return table.assign(series=[series_label(method, protocol, methods) for method, protocol in pairs])


def _add_legend(figure: Figure) -> None:
    entries = {name: handle for ax in figure.axes for handle, name in zip(*ax.get_legend_handles_labels(), strict=True)}
    if len(entries) > 1:
        n_columns = 4 if len("".join(list(entries)[:4])) < 80 else 2
        figure.legend(entries.values(), entries, loc="outside upper center", ncols=n_columns)


@figure_step
def curves(figure: Figure, summary: str, axes: list[str]) -> None:
    """A column of panels for each measure, and a row for each step of the second swept quantity."""
    table = _read(summary)
    metrics = [metric for metric in _TITLES if metric in set(table["metric"])]
    levels = list(table.groupby(axes[1])) if len(axes) == 2 else [(None, table)]
    figure.set_size_inches(WIDTH, 0.9 + 1.4 * len(levels))
    grid = figure.subplots(len(levels), len(metrics), squeeze=False, sharey="col")
    for row, (level, rows) in zip(grid, levels, strict=True):
        for ax, metric in zip(row, metrics, strict=True):
            _panel(ax, rows[rows["metric"] == metric], list(table["series"].unique()), axes[0] if axes else None)
        if level is not None:
            row[0].set_ylabel(f"{label(axes[1])} {number(level)}")
    for ax, metric in zip(grid[0], metrics, strict=True):
        ax.set_title(_TITLES[metric])
    if axes:
        figure.supxlabel(label(axes[0]), fontsize="medium")
    _add_legend(figure)


@figure_step
def joined(
    figure: Figure, titles: dict[str, str], axes: dict[str, list[str]], metrics: list[str], **summaries: str
) -> None:
    """A row of panels for each measure, and a column for each setting and each step of its second swept quantity."""
    tables = {name: _read(path) for name, path in summaries.items()}
    if any("Gaussian" in set(table["series"]) for table in tables.values()):  # one name for one model in all panels
        tables = {name: table.replace({"series": {"Parameter-wise": "Gaussian"}}) for name, table in tables.items()}
    series = sorted(pd.concat(tables)["series"].unique(), key=lambda name: name != "Gaussian")  # and one colour
    columns = []
    for name, table in tables.items():
        first, second = (*axes[name], None, None)[:2]
        for level, rows in table.groupby(second) if second else [(0, table)]:
            step = f"\n{label(second).lower()} {number(level)}" if second else ""
            columns.append((titles[name] + step, first, rows))
    figure.set_size_inches(WIDTH, 1.0 + 1.3 * len(metrics))
    grid = figure.subplots(len(metrics), len(columns), squeeze=False, sharex="col", sharey="row")
    for panels, (title, axis, rows) in zip(grid.T, columns, strict=True):
        for ax, metric in zip(panels, metrics, strict=True):
            _panel(ax, rows[rows["metric"] == metric], series, axis)
        panels[0].set_title(title)
        panels[-1].set_xlabel(label(axis or ""))
    for ax, metric in zip(grid[:, 0], metrics, strict=True):
        ax.set_ylabel(_TITLES[metric])
    _add_legend(figure)
