"""Traces of a chain, and ICL-BIC over a search."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from .style import LINE_STYLES, colour, figure_or_new

_TITLES = {
    "means": "Means",
    "variances": "Variances",
    "row_proportions": "Row proportions",
    "mean_proportions": "Mean-cluster proportions",
    "variance_proportions": "Variance-cluster proportions",
    "column_proportions": "Column proportions",
}


def plot_trace(model: Any, figure: FigureBase | None = None) -> FigureBase:
    """Each parameter over the sweeps of the final chain, with the burn-in shaded."""
    model._by_axis("labels")  # raises if the model is not fitted
    keys = [key for key in _TITLES if key in model.trace_]
    figure = figure_or_new(figure, 9, 6)
    grid = figure.add_gridspec(2, 6)
    width = 6 // (len(keys) - 2)
    places = [grid[0, :3], grid[0, 3:], *(grid[1, left : left + width] for left in range(0, 6, width))]
    for letter, key, place in zip("abcde", keys, places, strict=False):
        ax, trace = figure.add_subplot(place), model.trace_[key]
        sweeps = np.arange(1, len(trace) + 1)
        for index in np.ndindex(trace.shape[1:]):
            style = LINE_STYLES[index[1] % len(LINE_STYLES)] if len(index) == 2 else "-"
            ax.plot(sweeps, trace[:, *index], style, color=colour(index[0]), linewidth=1.1)
        ax.axvspan(0, model.burn_in, color="0.9", zorder=0)
        ax.set(title=f"({letter}) {_TITLES[key]}", xlabel="sweep", xlim=(0, len(trace)))
        if trace.ndim == 2:
            ax.set_ylim(0, min(1.05, 1.25 * trace.max()))
    note = "Shaded: burn-in. In (a) and (b), colour is the row cluster and dashes the column cluster."
    figure.supxlabel(note, fontsize="small")
    return figure


def plot_search(search: Any, ax: Axes | None = None, **line: Any) -> Axes:
    """The best ICL-BIC at each number of row clusters, from an `ICLSearch` or its `results_`.

    Other keywords style the line, so two searches can share the axes.
    """
    results = search if isinstance(search, pd.DataFrame) else search.results_
    best = results[results["filled"]].groupby("n_row_clusters")["icl_bic"].max()
    ax = ax or figure_or_new(None, 6, 4).subplots()
    ax.plot(best.index, best, **{"marker": "o", "markersize": 4, "color": colour(len(ax.lines)), **line})
    ax.set(xlabel="row clusters, G", ylabel="best ICL-BIC")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    return ax
