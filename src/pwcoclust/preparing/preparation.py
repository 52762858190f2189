"""What an estimator asks of the fitted preparation of its columns."""

from typing import Any, NamedTuple, Protocol, Self

import numpy as np

from ..families.family import Observations
from ..fitting.block_model import BlockModel


class Picture(NamedTuple):
    """A matrix as a heat map is to show it."""

    values: Any  # dense or sparse
    key: str  # the label of the colour scale
    levels: np.ndarray | None = None  # if the values are positions among these
    ordered: bool = True  # whether the values of neighbouring cells may be averaged
    row_effects: np.ndarray | None = None  # with these, a patch shows its total over its exposure
    column_effects: np.ndarray | None = None
    is_centred: bool = False  # whether the values are deviations from zero


class Preparation(Protocol):
    """`Measurements`, `Counts` or `Answers`. Each is immutable, and holds all that was learnt about the matrix.

    `X` is a matrix as the user gave it, and `values` is what `to_numbers` makes of it.
    """

    def to_numbers(self, X: Any) -> Any:
        """X as floats in the data's own units, with NaN for missing cells."""

    def observe_rows(self, values: Any) -> Observations:
        """Rows over the fitted columns, as the family reads them."""

    def observe_columns(self, values: Any) -> Observations:
        """New columns over the fitted rows, likewise."""

    def row_log_densities(self, values: Any, blocks: BlockModel) -> np.ndarray:
        """(row, row cluster): the log density of each row's observed cells, in the data's units."""

    def fill(self, X: Any, probabilities: np.ndarray, blocks: BlockModel) -> Any:
        """X with its missing cells filled, given its rows' probabilities of each cluster."""

    def draw(self, labels: np.ndarray, blocks: BlockModel, rng: np.random.Generator) -> np.ndarray:
        """A new row for each of these row clusters, in the data's units."""

    def picture(self, X: Any) -> Picture: ...

    def guesses(self) -> list[str]:
        """A sentence on each thing that was decided about the data."""

    def after_fit(self, observations: Observations, blocks: BlockModel) -> Self:
        """With what only the finished fit shows, such as the effects of rows with gaps."""

    def check(self, n_rows: int, n_columns: int) -> None:
        """Raise a ValueError if what came from a file does not suit a matrix of this shape."""


def like_own_cluster(terms: np.ndarray, fitted: np.ndarray, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """For each new row, the term of a random fitted row of its cluster, or of any if that cluster is empty."""
    drawn = np.empty(len(labels))
    for cluster in np.unique(labels):
        own = terms[fitted == cluster]
        drawn[labels == cluster] = rng.choice(own if len(own) else terms, (labels == cluster).sum())
    return drawn


def typical_of_clusters(terms: np.ndarray, fitted: np.ndarray, n_clusters: int) -> np.ndarray:
    """The mean of the fitted rows' terms in each cluster, or over all rows if it is empty."""
    sizes = np.bincount(fitted, minlength=n_clusters)
    return np.where(sizes > 0, np.bincount(fitted, terms, n_clusters) / sizes.clip(1), terms.mean())
