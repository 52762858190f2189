"""The criterion over a search."""

from typing import TYPE_CHECKING, Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from .style import colour, figure_or_new

if TYPE_CHECKING:
    from ..search import ICLSearch

_CRITERIA = {"silhouette": "silhouette", "marginal_bic": "marginal BIC", "icl_bic": "ICL-BIC"}


def plot_search(search: "ICLSearch | pd.DataFrame", ax: Axes | None = None, **line: Any) -> Axes:
    """Draw the best criterion at each number of row clusters.

    Parameters
    ----------
    search : fitted ICLSearch or DataFrame
        The search, or its `results_`.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure.
    **line
        Keywords of matplotlib's `plot`, such as `label`, so that two searches can share the axes.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> from pwcoclust import ICLSearch, TraditionalCoclustering, plot_search, simulate
    >>> X = simulate(40, 10, [[0], [5]], [[1], [1]], random_state=0).X
    >>> search = ICLSearch(TraditionalCoclustering(2, 1, random_state=0), {"n_row_clusters": [1, 2, 3]}).fit(X)
    >>> plot_search(search).get_ylabel()
    'best ICL-BIC'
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


def draw_agreement(agreement: pd.Series, chosen: int, ax: Axes) -> None:
    """The agreement with the refits at each cut of the tree, with the model's own marked."""
    ax.plot(agreement.index, agreement, marker="o", markersize=4, color=colour(0))
    ax.plot(chosen, agreement[chosen], marker="o", markersize=11, fillstyle="none", color=colour(1), linestyle="")
    ax.annotate(
        "this model", (chosen, agreement[chosen]), (0, 9), textcoords="offset points", ha="center", color=colour(1)
    )
    ax.set(xlabel="row clusters", ylabel="adjusted Rand index", ylim=(min(0, agreement.min()), 1.15))
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    ax.spines[["top", "right"]].set_visible(False)
