"""The models for heavy tails and skewness, as scikit-learn estimators."""

from typing import Any

from ..families.skew_t import SkewT, StudentT
from .coclustering import BaseCoclustering


class StudentTCoclustering(BaseCoclustering):
    """Student-t co-clustering, with column partitions for the locations, the scales and the degrees of freedom.

    `shared_partition=True` ties them into one of `n_location_clusters`. Other options are those of
    `ParameterWiseCoclustering`.

    Attributes
    ----------
    locations_, scales_, degrees_of_freedom_ : (G, its own number of column clusters); the last from 1 to 200
    location_labels_, scale_labels_, tail_labels_, and their `*_proportions_` and `*_probabilities_`
    """

    FAMILY, TITLE = StudentT, "Student-t"

    def __init__(
        self,
        n_row_clusters: int = 2,
        n_location_clusters: int = 2,
        n_scale_clusters: int = 2,
        n_tail_clusters: int = 1,
        *,
        shared_partition: bool = False,
        burn_in: int = 20,
        n_iter: int = 100,
        n_final: int = 20,
        n_init: int | str = "auto",
        init: Any = "diverse",
        refine: bool = True,
        standardize: bool = False,
        normalize: str | None = None,
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())


class SkewTCoclustering(BaseCoclustering):
    """Two-piece skew-t co-clustering: `StudentTCoclustering` with a fourth column partition, for the skewness.

    A location is its block's mode. `skewness_` lies between -3 and 3; the right side is exp(2 skewness) times as
    wide as the left.
    """

    FAMILY, TITLE = SkewT, "Skew-t"

    def __init__(
        self,
        n_row_clusters: int = 2,
        n_location_clusters: int = 2,
        n_scale_clusters: int = 2,
        n_tail_clusters: int = 1,
        n_skewness_clusters: int = 1,
        *,
        shared_partition: bool = False,
        burn_in: int = 20,
        n_iter: int = 100,
        n_final: int = 20,
        n_init: int | str = "auto",
        init: Any = "diverse",
        refine: bool = True,
        standardize: bool = False,
        normalize: str | None = None,
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())
