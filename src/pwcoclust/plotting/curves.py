"""The criterion over a search."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from .style import colour, figure_or_new

_CRITERIA = {"silhouette": "silhouette", "marginal_bic": "marginal BIC", "icl_bic": "ICL-BIC"}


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
