"""How the row clusters merge into fewer."""

import numpy as np
from matplotlib.axes import Axes
from scipy.cluster.hierarchy import dendrogram

from ..describing.summary import characteristic_columns, cluster_names
from ..estimators.base import BaseCoclustering
from ..search import ICLSearch, best_model
from .fonts import fonts_for
from .sides import shorten
from .style import colour, figure_or_new

_COLUMNS_NAMED = 3  # beside each leaf


def dendrogram_size(model: BaseCoclustering) -> tuple[float, float]:
    return 7, min(1.5 + 0.25 * len(model.row_proportions_), 30)


def plot_dendrogram(model: BaseCoclustering | ICLSearch, ax: Axes | None = None) -> Axes:
    """Draw `row_linkage_`, with each row cluster's size and its most characteristic columns.

    Parameters
    ----------
    model : fitted estimator or ICLSearch
        It needs at least two row clusters. A search shows its best model.
    ax : matplotlib Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> from pwcoclust import ParameterWiseCoclustering, plot_dendrogram, simulate
    >>> X = simulate(60, 10, [[0], [2], [9]], [[1], [1], [1]], random_state=0).X
    >>> ax = plot_dendrogram(ParameterWiseCoclustering(3, 1, 1, random_state=0).fit(X))
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['2 (20 rows)', '0 (20 rows)', '1 (20 rows)']
    """
    model = best_model(model)
    names = cluster_names(model)
    if len(names) < 2:
        raise ValueError("a dendrogram needs at least two row clusters")
    sizes = np.bincount(model.row_labels_, minlength=len(names))
    leaves = [f"{shorten(name)} ({size:,} rows)" for name, size in zip(names, sizes, strict=True)]
    for cluster, columns in enumerate(characteristic_columns(model)):
        leaves[cluster] += f": {', '.join(map(shorten, columns[:_COLUMNS_NAMED]))}" if columns else ""
    ax = ax or figure_or_new(None, *dendrogram_size(model)).subplots()
    tree = dendrogram(model.row_linkage_, ax=ax, orientation="right", link_color_func=lambda _: colour(0))
    labels = [leaves[leaf] for leaf in tree["leaves"]]
    ax.set_yticklabels(labels, parse_math=False, fontfamily=fonts_for(labels), fontsize=9)
    ax.set(xlabel="log-likelihood lost by merging", ylabel="row cluster")
    ax.spines[["top", "right"]].set_visible(False)
    return ax
