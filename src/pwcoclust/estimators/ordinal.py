"""The model for ordered answers, as a scikit-learn estimator."""

from typing import Any

from ..families.ordinal import Ordinal
from .coclustering import BaseCoclustering


class OrdinalCoclustering(BaseCoclustering):
    """BOS co-clustering, with one column partition for the modes and another for the precisions.

    It takes whole numbers, evenly spaced values, booleans and ordered categoricals. `levels` lists the 2 to 50
    levels in order, including any that nobody chose. `shared_partition=True` ties the partitions into one of
    `n_mode_clusters`. Other options are those of `ParameterWiseCoclustering`.

    Attributes
    ----------
    levels_ : the levels in order
    modes_, precisions_ : (G, its own number of column clusters); values of `levels_`, and numbers from 0 to 1
    mode_labels_, precision_labels_, and their `*_proportions_` and `*_probabilities_`
    """

    FAMILY, TITLE = Ordinal, "Ordinal"

    def __init__(
        self,
        n_row_clusters: int = 2,
        n_mode_clusters: int = 2,
        n_precision_clusters: int = 2,
        levels: Any = None,
        *,
        shared_partition: bool = False,
        burn_in: int = 20,
        n_iter: int = 100,
        n_final: int = 20,
        n_init: int | str = "auto",
        init: Any = "diverse",
        refine: bool = True,
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())
