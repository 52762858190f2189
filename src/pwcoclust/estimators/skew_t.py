"""The models for heavy tails and skewness."""

from dataclasses import KW_ONLY, dataclass, field

import numpy as np

from ..families.skew_t import SkewT, StudentT
from .base import Size
from .continuous import ContinuousCoclustering
from .docstrings import fill_docstring


@dataclass(repr=False, eq=False)
class TCoclustering(ContinuousCoclustering):
    """What the two models share."""

    n_location_clusters: Size = 2
    n_scale_clusters: Size = 2
    n_tail_clusters: Size = 1
    _: KW_ONLY
    shared_partition: bool = False

    locations_: np.ndarray = field(init=False)
    scales_: np.ndarray = field(init=False)
    degrees_of_freedom_: np.ndarray = field(init=False)
    location_labels_: np.ndarray = field(init=False)
    location_proportions_: np.ndarray = field(init=False)
    location_probabilities_: np.ndarray = field(init=False)
    scale_labels_: np.ndarray = field(init=False)
    scale_proportions_: np.ndarray = field(init=False)
    scale_probabilities_: np.ndarray = field(init=False)
    tail_labels_: np.ndarray = field(init=False)
    tail_proportions_: np.ndarray = field(init=False)
    tail_probabilities_: np.ndarray = field(init=False)


@fill_docstring
@dataclass(repr=False, eq=False)
class StudentTCoclustering(TCoclustering):
    """Student-t co-clustering, with column partitions for the locations, the scales and the degrees of freedom.

    Parameters
    ----------
    {n_row_clusters}
    n_location_clusters : int or "auto", default=2
        The number of column clusters for the locations.
    n_scale_clusters : int or "auto", default=2
        The number of column clusters for the scales.
    n_tail_clusters : int or "auto", default=1
        The number of column clusters for the degrees of freedom.
    {shared_partition}
    {transformations}
    {fitting}

    Attributes
    ----------
    locations_, scales_, degrees_of_freedom_ : ndarray of shape (n_row_clusters, its own number of column clusters)
        The parameters of each block. The degrees of freedom lie between 1 and 200.
    location_labels_, scale_labels_, tail_labels_ : ndarray of shape (n_columns,)
        Each column's cluster in each partition, from 0.
    location_proportions_, scale_proportions_, tail_proportions_ : ndarray
        The mixing proportions of each partition.
    location_probabilities_, scale_probabilities_, tail_probabilities_ : ndarray
        Each column's probability of each cluster, given the parameters and the other partitions.
    {attributes}
    {transformation_attributes}

    Examples
    --------
    >>> from pwcoclust import StudentTCoclustering, simulate
    >>> X = simulate(60, 20, [[0, 3], [3, 6]], [[1], [1]], noise="student_t", random_state=0).X
    >>> StudentTCoclustering(2, 2, 1, random_state=0).fit(X).locations_.round().astype(int)
    array([[0, 3],
           [3, 6]])
    """

    FAMILY = StudentT
    TITLE = "Student-t"


@fill_docstring
@dataclass(repr=False, eq=False)
class SkewTCoclustering(TCoclustering):
    """Two-piece skew-t co-clustering: the Student-t with a fourth column partition, for the skewness.

    A location is its block's mode.

    Parameters
    ----------
    {n_row_clusters}
    n_location_clusters : int or "auto", default=2
        The number of column clusters for the locations.
    n_scale_clusters : int or "auto", default=2
        The number of column clusters for the scales.
    n_tail_clusters : int or "auto", default=1
        The number of column clusters for the degrees of freedom.
    n_skewness_clusters : int or "auto", default=1
        The number of column clusters for the skewness.
    {shared_partition}
    {transformations}
    {fitting}

    Attributes
    ----------
    locations_, scales_, degrees_of_freedom_ : ndarray of shape (n_row_clusters, its own number of column clusters)
        The parameters of each block. The degrees of freedom lie between 1 and 200.
    skewness_ : ndarray of shape (n_row_clusters, n_skewness_clusters)
        Between -3 and 3. A block's right side is exp(2 skewness) times as wide as its left.
    location_labels_, scale_labels_, tail_labels_, skewness_labels_ : ndarray of shape (n_columns,)
        Each column's cluster in each partition, from 0.
    location_proportions_, scale_proportions_, tail_proportions_, skewness_proportions_ : ndarray
        The mixing proportions of each partition.
    location_probabilities_, scale_probabilities_, tail_probabilities_, skewness_probabilities_ : ndarray
        Each column's probability of each cluster, given the parameters and the other partitions.
    {attributes}
    {transformation_attributes}

    Examples
    --------
    >>> from pwcoclust import SkewTCoclustering, simulate
    >>> X = simulate(60, 20, [[0, 3], [3, 6]], [[1], [1]], noise="skewed", random_state=0).X
    >>> bool((SkewTCoclustering(2, 2, 1, random_state=0).fit(X).skewness_ > 0).all())
    True
    """

    n_skewness_clusters: Size = 1

    skewness_: np.ndarray = field(init=False)
    skewness_labels_: np.ndarray = field(init=False)
    skewness_proportions_: np.ndarray = field(init=False)
    skewness_probabilities_: np.ndarray = field(init=False)

    FAMILY = SkewT
    TITLE = "Skew-t"
