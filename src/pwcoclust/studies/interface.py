"""What a study's generators, methods and measures hand to each other."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Self

import numpy as np

# Every family's column partitions go by these names, in the order of its parameters, and so do their tables.
TABLES = {"mean": "means", "variance": "variances", "tail": "tails", "skewness": "skews"}
PARTITIONS = ("row", *TABLES)


@dataclass(eq=False, kw_only=True)
class _Blocks:
    """The fields that only the other families and the built-in functions need."""

    tail_labels: Any = None
    skewness_labels: Any = None
    tails: Any = None
    skews: Any = None
    proportions: dict[str, np.ndarray] = field(default_factory=dict)  # the mixing proportions, by partition

    def labels_of(self, partition: str) -> Any:
        return getattr(self, f"{partition}_labels")

    def table_of(self, partition: str) -> Any:
        return getattr(self, TABLES[partition])

    def combined_labels(self) -> np.ndarray | None:
        """Columns are together if they are so in every column partition."""
        partitions = [labels for labels in map(self.labels_of, TABLES) if labels is not None]
        if not partitions:
            return None
        return np.ravel_multi_index(partitions, [labels.max() + 1 for labels in partitions])


@dataclass(eq=False)
class Truth(_Blocks):
    """A data set, and what is true of it. A generator returns one.

    Parameters
    ----------
    x : array of shape (n, p)
        The matrix. NaN is a missing cell.
    row_labels : array of shape (n,)
        Each row's cluster.
    mean_labels, variance_labels : array of shape (p,), optional
        Each column's cluster in each partition.
    means, variances : array with a row for each row cluster and a column for each cluster of its partition, optional
        The parameters of the blocks.
    """

    x: Any
    row_labels: Any
    mean_labels: Any = None
    variance_labels: Any = None
    means: Any = None
    variances: Any = None
    _: KW_ONLY
    family: str = "gaussian"  # whose parameters the tables are
    n_combined: int | None = None  # the design's combined column clusters, of which some may have drawn no column


@dataclass(eq=False)
class Estimate(_Blocks):
    """What a method found. A measure gets it with its clusters numbered as the truth's are.

    Parameters
    ----------
    row_labels : array of shape (n,)
        Each row's cluster.
    mean_labels, variance_labels : array of shape (p,), optional
        Each column's cluster in each partition.
    means, variances : array with a row for each row cluster and a column for each cluster of its partition, optional
        The parameters of the blocks, in the data's units.
    column_labels : array of shape (p,), optional
        For a method with one partition of the columns. By default, the combinations of the two partitions.
    numbers : dict, optional
        Numbers that the method reports by itself, such as its iterations. Each becomes a column of the results.
    model : object, optional
        For the measures. By default it is whatever the method returned.
    """

    row_labels: Any
    mean_labels: Any = None
    variance_labels: Any = None
    means: Any = None
    variances: Any = None
    _: KW_ONLY
    column_labels: Any = None
    numbers: dict[str, float] = field(default_factory=dict)
    model: Any = None
    family: str | None = None  # whose parameters the tables are, if that may be another than the truth's
    size: tuple[int, ...] | None = None  # the numbers of clusters, of which some may be empty
    chosen: "Estimate | None" = None  # by a search, where this estimate is the fit at the true size


class FitError(Exception):
    """A fit at the true size failed. What the search found, if there was one, still counts."""

    def __init__(self, message: str, chosen: Estimate | None, numbers: dict[str, float]) -> None:
        super().__init__(message)
        self.chosen, self.numbers = chosen, numbers


class TrueSize(tuple[int, int, int]):
    """(row clusters, mean clusters, variance clusters), as a method gets it."""

    counts: tuple[int, ...]  # on all the axes of `PARTITIONS`. One that the truth lacks has one cluster
    n_combined: int

    @classmethod
    def of(cls, counts: list[int], n_combined: int) -> Self:
        size = cls(counts[:3])
        size.counts, size.n_combined = tuple(counts), n_combined
        return size

    def for_model(self, n_axes: int) -> tuple[int, ...]:
        """A model with one partition of the columns needs a cluster for each combination."""
        return (self[0], self.n_combined) if n_axes == 2 else self.counts[:n_axes]
