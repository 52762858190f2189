"""How the row clusters merge into fewer."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from ..describing.names import cluster_names, short_names
from ..describing.summary import cluster_traits
from ..estimators.base import BaseCoclustering
from ..search import ICLSearch, best_model
from .fonts import fonts_for
from .style import colour, figure_or_new

_NAME_WIDTH = 20
_LINE_WIDTH = 50  # of a leaf's traits, beyond the first


def dendrogram_size(model: BaseCoclustering) -> tuple[float, float]:
    return 8, min(1.2 + 0.3 * model.n_row_clusters_, 30)


def _branches(linkage: np.ndarray) -> tuple[list[int], list[list[tuple[float, float]]]]:
    """The leaves in order, and the corners of each merge. SciPy's drawing would import pyplot, which is slow."""
    leaves = [[leaf] for leaf in range(len(linkage) + 1)]
    for first, second in linkage[:, :2].astype(int):
        leaves.append(leaves[first] + leaves[second])
    points = [(0.0, float(place)) for place in np.argsort(leaves[-1])]
    branches = []
    for first, second, height, _ in linkage:
        low, high = points[int(first)], points[int(second)]
        branches.append([low, (height, low[1]), (height, high[1]), high])
        points.append((height, (low[1] + high[1]) / 2))
    return leaves[-1], branches


def draw_dendrogram(model: BaseCoclustering, ax: Axes, profiles: pd.DataFrame | None) -> Axes:
    names, sizes = (
        short_names(cluster_names(model), _NAME_WIDTH),
        np.bincount(model.row_labels_, minlength=model.n_row_clusters_),
    )
    titles = []
    for name, size, traits in zip(names, sizes, cluster_traits(model, profiles, _NAME_WIDTH), strict=True):
        fitting = [trait for k, trait in enumerate(traits) if k == 0 or len(", ".join(traits[: k + 1])) <= _LINE_WIDTH]
        titles.append(f"{name} ({size:,} rows)" + (f": {', '.join(fitting)}" if fitting else ""))
    leaves, branches = _branches(model.row_linkage_)
    ax.add_collection(LineCollection(branches, color=colour(0)))
    labels = [titles[leaf] for leaf in leaves]
    ax.set_yticks(range(len(leaves)), labels, parse_math=False, fontfamily=fonts_for(labels), fontsize=9)
    ax.set(xlim=(0, 1.05 * model.row_linkage_[-1, 2] or 1), ylim=(-0.5, len(leaves) - 0.5))
    ax.set(xlabel="log-likelihood lost by merging", ylabel="row cluster")
    ax.xaxis.set(major_locator=MaxNLocator(4), major_formatter=StrMethodFormatter("{x:,.10g}"))
    ax.spines[["top", "right"]].set_visible(False)
    return ax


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
    if model.n_row_clusters_ < 2:
        raise ValueError("a dendrogram needs at least two row clusters")
    return draw_dendrogram(model, ax or figure_or_new(None, *dendrogram_size(model)).subplots(), None)
