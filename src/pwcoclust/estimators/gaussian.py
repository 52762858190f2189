"""The paper's two models, as scikit-learn estimators."""

from typing import Any

from ..families.gaussian import Gaussian
from .coclustering import BaseCoclustering


class ParameterWiseCoclustering(BaseCoclustering):
    """Gaussian co-clustering with one column partition for the means and another for the variances.

    Parameters
    ----------
    n_row_clusters, n_mean_clusters, n_variance_clusters : int
    burn_in, n_iter, n_final : int
        Sweeps to discard, to average the parameters over, and to vote on the labels with.
    n_init : int or "auto"
        Starts. "auto" takes 12, or with `refine` only 6 if three of them agree.
    init : "diverse", "kmeans", "ward", "random", row labels, or a tuple of labels by partition (None skips one)
    refine : bool
        True gives each start a short run, and improves the best by splits and merges before the full chain. False
        gives each start the full chain.
    mean_update : "paper" or "weighted"
        "weighted" weights cells by one over their variance, which maximises the likelihood.
    standardize : bool
        Give each column mean 0 and variance 1 first, also when predicting.
    normalize : None or "expression"
        "expression" takes logs if the data call for them, and removes gene levels and sample effects.
    n_jobs : int or None
        Threads; -1 for one a core, None to follow joblib. Results do not depend on it.
    verbose : bool
        Show a progress bar on a terminal when a fit takes over a second.
    random_state : int, NumPy generator or None

    Attributes
    ----------
    row_labels_, mean_labels_, variance_labels_, column_labels_ : labels from 0; the last are the combined clusters
    means_, variances_ : (G, L_mu) and (G, L_sigma)
    row_proportions_, mean_proportions_, variance_proportions_, and `*_probabilities_` for each member
    complete_loglik_, icl_bic_, marginal_bic_, n_parameters_, trace_, filled_ : see docs/api.md for these and the rest
    """

    FAMILY, TITLE = Gaussian, "Parameter-wise"

    def __init__(
        self,
        n_row_clusters: int = 2,
        n_mean_clusters: int = 2,
        n_variance_clusters: int = 2,
        *,
        burn_in: int = 20,
        n_iter: int = 100,
        n_final: int = 20,
        n_init: int | str = "auto",
        init: Any = "diverse",
        refine: bool = True,
        mean_update: str = "paper",
        standardize: bool = False,
        normalize: str | None = None,
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())


class TraditionalCoclustering(BaseCoclustering):
    """Gaussian co-clustering with one column partition: each block has its own mean and variance.

    Options and attributes are those of `ParameterWiseCoclustering`, with `n_column_clusters`, `column_labels_`,
    `column_proportions_` and `column_probabilities_` in place of their mean and variance versions.
    """

    FAMILY, TITLE, SHARED_NAME = Gaussian, "Traditional", "column"
    shared_partition = True

    def __init__(
        self,
        n_row_clusters: int = 2,
        n_column_clusters: int = 2,
        *,
        burn_in: int = 20,
        n_iter: int = 100,
        n_final: int = 20,
        n_init: int | str = "auto",
        init: Any = "diverse",
        refine: bool = True,
        mean_update: str = "paper",
        standardize: bool = False,
        normalize: str | None = None,
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())
