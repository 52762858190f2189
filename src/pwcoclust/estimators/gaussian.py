"""The paper's two models."""

from dataclasses import KW_ONLY, dataclass, field

import numpy as np

from ..families.gaussian import Gaussian
from ..validation import check_choice
from .base import Size
from .continuous import ContinuousCoclustering
from .docstrings import fill_docstring


@dataclass(repr=False, eq=False)
class GaussianCoclustering(ContinuousCoclustering):
    """What the two models share."""

    _: KW_ONLY
    mean_update: str = "paper"

    means_: np.ndarray = field(init=False)
    variances_: np.ndarray = field(init=False)

    FAMILY = Gaussian

    def _family(self) -> Gaussian:
        update = check_choice("mean_update", self.fitted_params_.get("mean_update"), ("paper", "weighted"))
        return Gaussian(weighted_means=update == "weighted")


@fill_docstring
@dataclass(repr=False, eq=False)
class ParameterWiseCoclustering(GaussianCoclustering):
    """Gaussian co-clustering with one column partition for the means and another for the variances.

    Parameters
    ----------
    {n_row_clusters}
    n_mean_clusters : int or "auto", default=2
        The number of column clusters for the means.
    n_variance_clusters : int or "auto", default=2
        The number of column clusters for the variances.
    mean_update : {"paper", "weighted"}, default="paper"
        The paper takes the plain average of a block's cells. "weighted" weights them by one over their variance,
        which maximises the likelihood.
    {transformations}
    {fitting}

    Attributes
    ----------
    means_ : ndarray of shape (n_row_clusters, n_mean_clusters)
        The mean of each block, in the transformed units.
    variances_ : ndarray of shape (n_row_clusters, n_variance_clusters)
        The variance of each block, in the transformed units.
    mean_labels_, variance_labels_ : ndarray of shape (n_columns,)
        Each column's cluster in each partition, from 0.
    mean_proportions_, variance_proportions_ : ndarray
        The mixing proportions of each partition.
    mean_probabilities_, variance_probabilities_ : ndarray
        Each column's probability of each cluster, given the parameters and the other partitions.
    {attributes}
    {transformation_attributes}

    Examples
    --------
    >>> from pwcoclust import ParameterWiseCoclustering, simulate
    >>> X = simulate(60, 20, means=[[0, 3], [3, 6]], variances=[[1, 4], [1, 4]], random_state=0).X
    >>> model = ParameterWiseCoclustering(2, 2, 2, random_state=0).fit(X)
    >>> model.means_.round().astype(int)
    array([[0, 3],
           [3, 6]])
    """

    n_mean_clusters: Size = 2
    n_variance_clusters: Size = 2

    mean_labels_: np.ndarray = field(init=False)
    mean_proportions_: np.ndarray = field(init=False)
    mean_probabilities_: np.ndarray = field(init=False)
    variance_labels_: np.ndarray = field(init=False)
    variance_proportions_: np.ndarray = field(init=False)
    variance_probabilities_: np.ndarray = field(init=False)

    TITLE = "Parameter-wise"
    shared_partition = False


@fill_docstring
@dataclass(repr=False, eq=False)
class TraditionalCoclustering(GaussianCoclustering):
    """Gaussian co-clustering with one column partition, in which each block has its own mean and variance.

    Parameters
    ----------
    {n_row_clusters}
    n_column_clusters : int or "auto", default=2
        The number of column clusters.
    mean_update : {"paper", "weighted"}, default="paper"
        As in `ParameterWiseCoclustering`. With one partition, both give the same means.
    {transformations}
    {fitting}

    Attributes
    ----------
    means_, variances_ : ndarray of shape (n_row_clusters, n_column_clusters)
        The mean and the variance of each block, in the transformed units.
    column_proportions_ : ndarray of shape (n_column_clusters,)
        The mixing proportions of the column clusters.
    column_probabilities_ : ndarray of shape (n_columns, n_column_clusters)
        Each column's probability of each cluster, given the parameters and the row labels.
    {attributes}
    {transformation_attributes}

    Examples
    --------
    >>> from pwcoclust import TraditionalCoclustering, simulate
    >>> X = simulate(60, 20, means=[[0, 3], [3, 6]], variances=[[1, 4], [1, 4]], random_state=0).X
    >>> TraditionalCoclustering(2, 4, random_state=0).fit(X).means_.shape
    (2, 4)
    """

    n_column_clusters: Size = 2

    column_proportions_: np.ndarray = field(init=False)
    column_probabilities_: np.ndarray = field(init=False)

    TITLE = "Traditional"
    SHARED_NAME = "column"
    shared_partition = True
