"""The two models, as scikit-learn estimators."""

import os
from typing import Any

import numpy as np

from . import model_file
from .attributes import partition_names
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
    init : "diverse", "kmeans", "random", row labels, or a tuple of labels for each partition (None to skip one)
    refine : bool
        True gives each start a short run, and improves the best by splits and merges before the full chain. False
        gives each start the full chain.
    mean_update : "paper" or "weighted"
        "weighted" weights cells by one over their variance, which maximises the likelihood.
    standardize : bool
        Give each column mean 0 and variance 1 first, also when predicting.
    n_jobs : int or None
        Threads; -1 for one a core. Results do not depend on it.
    verbose : bool
        Show a progress bar on a terminal when a fit takes over a second.
    random_state : int, NumPy generator or None

    Attributes
    ----------
    row_labels_, mean_labels_, variance_labels_, column_labels_ : labels from 0; the last are the combined clusters
    means_, variances_ : (G, L_mu) and (G, L_sigma)
    row_proportions_, mean_proportions_, variance_proportions_, and `*_probabilities_` for each member
    complete_loglik_, icl_bic_, n_parameters_, trace_, filled_ : see docs/api.md for these and the rest
    """

    _tied, _title = False, "Parameter-wise"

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

    _tied, _title = True, "Traditional"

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
        n_jobs: int | None = None,
        verbose: bool = True,
        random_state: Any = None,
    ) -> None:
        self._store(locals())


MODELS: dict[str, type[BaseCoclustering]] = {
    "parameter_wise": ParameterWiseCoclustering,
    "traditional": TraditionalCoclustering,
}


def _check_consistent(model: BaseCoclustering) -> None:
    """The kernels do not check bounds, so a file's arrays must agree with each other before they get there."""
    counts = len(model.means_), model.means_.shape[1], model.variances_.shape[1]
    lengths = len(model.row_labels_), model.n_features_in_, model.n_features_in_
    names = partition_names(model._tied)
    for axis, (labels, shares) in enumerate(zip(model._by_axis("labels"), model._by_axis("proportions"), strict=True)):
        in_range = labels.dtype.kind in "iu" and labels.min() >= 0 and labels.max() < counts[axis]
        if not in_range or labels.shape != (lengths[axis],) or shares.shape != (counts[axis],) or not shares.min() > 0:
            raise ValueError(f"the {names[min(axis, len(names) - 1)]} labels or proportions do not fit the parameters")
    if len(model.variances_) != counts[0] or (model._tied and counts[1] != counts[2]):
        raise ValueError("the means and variances differ in shape")
    if not (np.isfinite(model.means_).all() and np.isfinite(model.variances_).all() and model.variances_.min() > 0):
        raise ValueError("the means or variances are not valid")


def load_model(path: str | os.PathLike[str]) -> BaseCoclustering:
    """Open a file written by `save`. It is read as data: nothing in it is executed."""
    name, parameters, fitted = model_file.read(path)
    try:
        model = {kind.__name__: kind for kind in MODELS.values()}[name](**parameters)
        model._store({key: value for key, value in fitted.items() if key.endswith("_") and key[0] != "_"})
        _check_consistent(model)
    except (LookupError, TypeError, AttributeError, ValueError) as error:
        raise ValueError(f"{path} is a damaged model file ({error})") from error
    return model
