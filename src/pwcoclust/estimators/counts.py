"""The models for counts, which never make a sparse matrix dense."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np
from sklearn.utils import Tags

from ..describing import fit_warnings, matrix_warnings
from ..families.family import Observations
from ..families.negative_binomial import NegativeBinomial
from ..families.poisson import Poisson
from ..fitting.model import Fit
from ..fitting.problem import Problem, is_auto
from ..preparing.containers import Names
from ..preparing.counts import Counts, to_counts
from .attributes import Learnt
from .base import Size
from .docstrings import fill_docstring
from .single import FamilyCoclustering


@dataclass(repr=False, eq=False)
class CountCoclustering(FamilyCoclustering):
    """The mean of a cell is its row's effect, times its column's, times the rate of its block."""

    rates_: np.ndarray = field(init=False)

    row_effects_ = Learnt("row_effects")
    column_effects_ = Learnt("column_effects")
    whole_counts_ = Learnt("whole")

    READS = "counts"

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        return tags

    def _learn(self, X: Any, names: Names, alone: bool) -> tuple[Counts, Observations]:
        counts, observations = Counts.fit(to_counts(X))
        matrix_warnings.warn_about_counts(names, observations.values, counts, alone)
        return counts, observations

    def _review(self, problem: Problem, fit: Fit, alone: bool) -> list[str]:
        if len(self.FAMILY.parameters) == 1 and not any(map(is_auto, self.sizes.values())):
            fit_warnings.warn_about_one_rate(self)
        return []


@fill_docstring
@dataclass(repr=False, eq=False)
class PoissonCoclustering(CountCoclustering):
    """Poisson co-clustering of counts, with an effect for each row and each column.

    The mean of cell (i, j) is `row_effects_[i] * column_effects_[j]` times the rate of its block, so a rate of 1 is
    independence. The matrix may be sparse, and stays so. Non-negative fractions are accepted, and weighed as that many
    counts.

    Parameters
    ----------
    {n_row_clusters}
    n_column_clusters : int or "auto", default=2
        The number of column clusters. To tell rows apart, take many: the larger of 30 and three for each row cluster
        serves well for words and genes.
    {fitting}

    Attributes
    ----------
    rates_ : ndarray of shape (n_row_clusters, n_column_clusters)
        The rate of each block.
    row_effects_ : ndarray of shape (n_rows,)
        Each row's total. With missing cells, the total that its cluster expects of it over all columns.
    column_effects_ : ndarray of shape (n_columns,)
        Each column's share of the grand total, likewise.
    whole_counts_ : bool
        Whether every fitted cell was a whole number.
    column_proportions_ : ndarray of shape (n_column_clusters,)
        The mixing proportions of the column clusters.
    column_probabilities_ : ndarray of shape (n_columns, n_column_clusters)
        Each column's probability of each cluster, given the parameters and the row labels.
    {attributes}

    Examples
    --------
    >>> from pwcoclust import PoissonCoclustering
    >>> import numpy as np
    >>> means = np.kron([[4, 1], [1, 4]], np.ones((30, 10)))
    >>> model = PoissonCoclustering(2, 2, random_state=0).fit(np.random.default_rng(0).poisson(means))
    >>> np.sort(model.rates_).round(1)
    array([[0.4, 1.6],
           [0.4, 1.6]])
    """

    n_column_clusters: Size = 2

    column_proportions_: np.ndarray = field(init=False)
    column_probabilities_: np.ndarray = field(init=False)

    FAMILY = Poisson
    TITLE = "Poisson"


@fill_docstring
@dataclass(repr=False, eq=False)
class NegativeBinomialCoclustering(CountCoclustering):
    """Co-clustering of overdispersed counts, with one column partition for rates and another for dispersions.

    The means are those of `PoissonCoclustering`, from whose fit the chains start. A cell's variance is its mean times
    the dispersion of its block.

    Parameters
    ----------
    {n_row_clusters}
    n_rate_clusters : int or "auto", default=2
        The number of column clusters for the rates.
    n_dispersion_clusters : int or "auto", default=2
        The number of column clusters for the dispersions.
    {shared_partition}
    {fitting}

    Attributes
    ----------
    rates_ : ndarray of shape (n_row_clusters, n_rate_clusters)
        The rate of each block.
    dispersions_ : ndarray of shape (n_row_clusters, n_dispersion_clusters)
        The variance over the mean in each block. It is at least 1.001, which is a Poisson for all purposes.
    row_effects_ : ndarray of shape (n_rows,)
        Each row's total. With missing cells, the total that its cluster expects of it over all columns.
    column_effects_ : ndarray of shape (n_columns,)
        Each column's share of the grand total, likewise.
    whole_counts_ : bool
        Whether every fitted cell was a whole number.
    rate_labels_, dispersion_labels_ : ndarray of shape (n_columns,)
        Each column's cluster in each partition, from 0.
    rate_proportions_, dispersion_proportions_ : ndarray
        The mixing proportions of each partition.
    rate_probabilities_, dispersion_probabilities_ : ndarray
        Each column's probability of each cluster, given the parameters and the other partitions.
    {attributes}

    Examples
    --------
    >>> from pwcoclust import NegativeBinomialCoclustering
    >>> import numpy as np
    >>> means = np.kron([[4, 1], [1, 4]], np.ones((100, 30)))
    >>> X = np.random.default_rng(0).negative_binomial(means / 2, 1 / 3)  # variance = 3 * mean
    >>> NegativeBinomialCoclustering(2, 2, 1, random_state=0).fit(X).dispersions_.round()
    array([[3.],
           [3.]])
    """

    n_rate_clusters: Size = 2
    n_dispersion_clusters: Size = 2
    _: KW_ONLY
    shared_partition: bool = False

    dispersions_: np.ndarray = field(init=False)
    rate_labels_: np.ndarray = field(init=False)
    rate_proportions_: np.ndarray = field(init=False)
    rate_probabilities_: np.ndarray = field(init=False)
    dispersion_labels_: np.ndarray = field(init=False)
    dispersion_proportions_: np.ndarray = field(init=False)
    dispersion_probabilities_: np.ndarray = field(init=False)

    FAMILY = NegativeBinomial
    TITLE = "Negative binomial"
