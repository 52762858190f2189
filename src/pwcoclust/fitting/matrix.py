"""The matrix, prepared once for any number of fits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..core.kmeans import Points, as_points
from ..core.structs import UNASSIGNED
from ..families.family import Family, Prepared
from .gaps import needs_renewal, renewed
from .model import GroupShape, Labels, Size

_MANY_CELLS, _MANY_COLUMNS = 200_000, 4000


def no_labels() -> np.ndarray:
    return np.empty(0, np.int32)


@dataclass
class Matrix:
    """Groups of columns over the same rows. Every model but the mixed one has a single group."""

    groups: Sequence[Prepared]
    n_partitions: Sequence[int]  # of each group's columns
    known_rows: np.ndarray = field(default_factory=no_labels)  # labels from 0 without gaps, or UNASSIGNED

    @property
    def n_rows(self) -> int:
        return self.groups[0].cells.n_rows

    @property
    def n_columns(self) -> int:
        return sum(group.cells.n_columns for group in self.groups)

    @property
    def families(self) -> list[Family]:
        return [group.family for group in self.groups]

    @cached_property
    def lengths(self) -> list[int]:
        """The number of members on each axis."""
        pairs = zip(self.groups, self.n_partitions, strict=True)
        return [self.n_rows, *(group.cells.n_columns for group, count in pairs for _ in range(count))]

    @cached_property
    def _shapes(self) -> tuple[GroupShape, ...]:
        return tuple(
            GroupShape(count, tuple(group.family.n_free), group.cells.n_columns, group.observations.n_observed)
            for group, count in zip(self.groups, self.n_partitions, strict=True)
        )

    @property
    def all_rows_known(self) -> bool:
        return len(self.known_rows) > 0 and UNASSIGNED not in self.known_rows

    def size(self, counts: Sequence[int]) -> Size:
        return Size(tuple(counts), self._shapes)

    def of_rows(self, rows: np.ndarray) -> "Matrix":
        known = self.known_rows[rows] if len(self.known_rows) else self.known_rows
        return Matrix([group.of_rows(rows) for group in self.groups], self.n_partitions, known)

    def for_many_sweeps(self) -> "Matrix":
        """The same matrix with any extra copy, such as a transposed one, that pays only if many chains read it."""
        return Matrix(
            [group.family.for_many_sweeps(group) for group in self.groups], self.n_partitions, self.known_rows
        )

    @property
    def n_stored(self) -> int:
        return sum(group.cells.values.size + len(group.cells.sparse_rows.values) for group in self.groups)

    @property
    def is_large(self) -> bool:
        """Whether sweeps are dear enough to be rationed."""
        return self.n_stored > _MANY_CELLS or self.n_columns > _MANY_COLUMNS

    def pilot_axes(self, size: Size) -> list[int]:
        """The axes that `pilot` has too."""
        assert self.pilot is not None
        return [0, *(axis for k, count in enumerate(self.pilot.n_partitions) for axis in size.axes_of(k)[:count])]

    def renewed(self, size: Size, labels: Labels) -> "Matrix":
        """The matrix with the effects and the levels that suit these labels. Without gaps, it is this very one."""
        if not any(map(needs_renewal, self.groups)):
            return self
        groups = [renewed(group, labels[0], labels[size.axes_of(k)[0]]) for k, group in enumerate(self.groups)]
        return Matrix(groups, self.n_partitions, self.known_rows)

    @cached_property
    def log_constants(self) -> list[float]:
        """For each group, the part of its log-likelihood that the compiled steps leave out."""
        return [float(group.row_constants.sum()) for group in self.groups]

    @property
    def starts(self) -> tuple[str, ...]:
        """The kinds of start that the default protocol takes in turn."""
        kinds = {family.starts for family in self.families}
        if len(kinds) == 1:
            return kinds.pop()
        return Family.starts if self.pilot is None else ("pilot",) * 2

    @cached_property
    def pilot(self) -> "Matrix | None":
        """The same matrix with each family replaced by its pilot, if any family has one."""
        pilots = [family.pilot() for family in self.families]
        if not any(pilots):
            return None
        groups, n_partitions = list(self.groups), list(self.n_partitions)
        for index, pilot in enumerate(pilots):
            if pilot is not None:
                groups[index], n_partitions[index] = pilot.prepare(groups[index].observations), 1
        return Matrix(groups, n_partitions, self.known_rows)

    def whole_rows(self, n_clusters: int) -> Points:
        """The rows as points that do not depend on any column labels."""
        if len(self.groups) == 1:
            return self.groups[0].family.whole_rows(self.groups[0], n_clusters)
        parts = (group.family.whole_rows(group, n_clusters) for group in self.groups)
        return as_points(np.hstack([_standardised(points) for points in parts]))


def _standardised(points: Points) -> np.ndarray:
    """With a mean variance of 1 in each coordinate, so that no group counts for more by its units alone."""
    values = (points.values - points.centre) * points.inverse_scale
    counts = np.maximum((values == values).sum(axis=0), 1)
    values -= np.nansum(values, axis=0) / counts
    return values / max(np.sqrt(np.nansum(values**2) / counts.sum()), 1e-9)
