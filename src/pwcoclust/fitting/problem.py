"""All that an estimator hands to a fit or a search."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..families.family import Prepared
from .matrix import Matrix
from .model import Options

AUTO = "auto"


class Candidate(NamedTuple):
    """One family for a group of columns."""

    prepared: Prepared
    sizes: dict[str, Any]  # the number of clusters of each column partition, or AUTO, by its argument's name


class Problem(NamedTuple):
    n_row_clusters: Any  # a number, or AUTO
    groups: list[list[Candidate]]  # the first of each is taken, unless the criterion is left to choose
    known_rows: np.ndarray
    options: Options
    n_threads: int
    verbose: bool

    def matrix(self) -> Matrix:
        first = [candidates[0] for candidates in self.groups]
        return Matrix([own.prepared for own in first], [len(own.sizes) for own in first], self.known_rows)

    @property
    def sizes(self) -> dict[str, Any]:
        """The number of clusters on each axis, by its argument's name."""
        columns = {name: size for candidates in self.groups for name, size in candidates[0].sizes.items()}
        return {"n_row_clusters": self.n_row_clusters} | columns

    @property
    def is_open(self) -> bool:
        """Whether a size or a family is left to be chosen."""
        return any(map(is_auto, self.sizes.values())) or any(len(candidates) > 1 for candidates in self.groups)

    def with_families(self, chosen: Mapping[int, int]) -> "Problem":
        """With only the chosen candidate in each of these groups."""
        return self._replace(groups=[[own[chosen[k]]] if k in chosen else own for k, own in enumerate(self.groups)])

    def with_families_that_have(self, names: Collection[str]) -> "Problem":
        """A user who names a size of one candidate has chosen that candidate."""
        places = ((k, place, own) for k, candidates in enumerate(self.groups) for place, own in enumerate(candidates))
        return self.with_families({k: place for k, place, own in places if not own.sizes.keys().isdisjoint(names)})


def is_auto(size: Any) -> bool:
    return isinstance(size, str) and size == AUTO
