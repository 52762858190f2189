"""The public attributes of a fitted model that descriptions read."""

from typing import Any, ClassVar, NamedTuple, Protocol

import numpy as np


class Part(NamedTuple):
    """A group of columns with one family. Every model but the mixed one is its own single part, without a name."""

    name: str
    estimator: Any  # a fitted estimator of one family, which has `blocks_` and `preparation_`
    columns: np.ndarray  # their positions in the whole matrix


class FittedModel(Protocol):
    """A model may also have `row_names_`, `column_names_`, `row_cluster_names_` and `stability_`."""

    TITLE: ClassVar[str]

    n_features_in_: int
    n_row_clusters_: int
    row_labels_: np.ndarray
    row_proportions_: np.ndarray
    row_probabilities_: np.ndarray
    column_labels_: np.ndarray
    icl_bic_: float
    n_parameters_: int
    n_missing_: int
    n_restarts_: int
    filled_: bool
    codebook_: str | None
    guesses_: np.ndarray

    @property
    def parts_(self) -> list[Part]: ...
