"""Traces of a chain, and the criterion over a search."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ..estimators.structure import fitted, structure
from .style import LINE_STYLES, colour, figure_or_new

_CRITERIA = {"silhouette": "silhouette", "marginal_bic": "marginal BIC", "icl_bic": "ICL-BIC"}


def plot_trace(model: Any, figure: FigureBase | None = None) -> FigureBase:
    """Each parameter over the sweeps of the final chain, with the burn-in shaded. A search shows its best model."""
    parts = structure(model := fitted(model))
    tables = {kind.name: kind.name.replace("_", " ").capitalize() for kind in parts.parameters}
    nouns = {name: name if name in ("row", "column") else f"{name}-cluster" for name in parts.partitions}
    shares = {f"{name}_proportions": f"{noun.capitalize()} proportions" for name, noun in nouns.items()}
    figure = figure_or_new(figure, 3 * max(3, len(shares)), 6)
    halves, letters = figure.add_gridspec(2), iter("abcdefghi")
    for half, titles in enumerate((tables, shares)):
        places = halves[half].subgridspec(1, len(titles))
        for place, (key, title) in enumerate(titles.items()):
            ax, trace = figure.add_subplot(places[place]), model.trace_[key]
            sweeps = np.arange(1, len(trace) + 1)
            for index in np.ndindex(trace.shape[1:]):
                style = LINE_STYLES[index[1] % len(LINE_STYLES)] if len(index) == 2 else "-"
                ax.plot(sweeps, trace[:, *index], style, color=colour(index[0]), linewidth=1.1)
            ax.axvspan(0, model.burn_in, color="0.9", zorder=0)
            ax.set(title=f"({next(letters)}) {title}", xlabel="sweep", xlim=(0, len(trace)))
            if trace.ndim == 2:
                ax.set_ylim(0, min(1.05, 1.25 * trace.max()))
    note = "Shaded: burn-in. In the top row, colour is the row cluster and dashes the column cluster."
    figure.supxlabel(note, fontsize="small")
    return figure


def plot_search(search: Any, ax: Axes | None = None, **line: Any) -> Axes:
    """The best criterion at each number of row clusters, from an `ICLSearch` or its `results_`.

    Other keywords style the line, so two searches can share the axes.
    """
    results = search if isinstance(search, pd.DataFrame) else search.results_
    key, name = next((key, name) for key, name in _CRITERIA.items() if key in results)
    best = results[results["filled"]].groupby("n_row_clusters")[key].max()
    ax = ax or figure_or_new(None, 6, 4).subplots()
    ax.plot(best.index, best, **{"marker": "o", "markersize": 4, "color": colour(len(ax.lines)), **line})
    ax.set(xlabel="row clusters, G", ylabel=f"best {name}")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    return ax
