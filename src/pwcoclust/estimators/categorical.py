"""The model for unordered answers."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from ..families.categorical import Categorical
from .answers import LevelCoclustering
from .base import Size
from .docstrings import fill_docstring


@fill_docstring
@dataclass(repr=False, eq=False)
class CategoricalCoclustering(LevelCoclustering):
    """Co-clustering of unordered answers, in which each block has its own probability of each level.

    It takes text, booleans, codes and categoricals. With two levels it is the Bernoulli block model. A block of N
    cells, of which n have a level, gives that level the probability (n + 1/K) / (N + 1), where K is the number of
    levels. So a level that a block never saw remains possible for a new row.

    Parameters
    ----------
    {n_row_clusters}
    n_column_clusters : int or "auto", default=2
        The number of column clusters.
    levels : sequence or None, default=None
        The 2 to 50 levels, including any that only new rows will have. By default they are those that occur.
    ordered : bool, default=False
        Whether the levels have an order, which is found as in `OrdinalCoclustering`. The model ignores it, but
        pictures and profiles keep it, and `impute` gives the median.
    {fitting}

    Attributes
    ----------
    levels_ : ndarray of shape (n_levels,)
        The levels. Their order has no effect on the model.
    levels_origin_ : str
        Where the levels, and their order if they have one, come from.
    level_probabilities_ : ndarray of shape (n_row_clusters, n_column_clusters, n_levels)
        The probability of each level in each block.
    column_proportions_ : ndarray of shape (n_column_clusters,)
        The mixing proportions of the column clusters.
    column_probabilities_ : ndarray of shape (n_columns, n_column_clusters)
        Each column's probability of each cluster, given the parameters and the row labels.
    {attributes}

    Examples
    --------
    >>> from pwcoclust import CategoricalCoclustering
    >>> X = [["tea", "tea", "milk"]] * 10 + [["juice", "juice", "milk"]] * 10
    >>> model = CategoricalCoclustering(2, 2, random_state=0).fit(X)
    >>> model.impute([["tea", None, None]]).tolist()
    [['tea', 'tea', 'milk']]
    """

    n_column_clusters: Size = 2
    levels: Sequence[Any] | None = None
    _: KW_ONLY
    ordered: bool = False

    level_probabilities_: np.ndarray = field(init=False)
    column_proportions_: np.ndarray = field(init=False)
    column_probabilities_: np.ndarray = field(init=False)

    FAMILY = Categorical
    TITLE = "Categorical"
