"""The memory of one chain for one group of columns."""

import math
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from ..core.arrays import aligned_zeros, padded
from ..core.jit import Step
from ..core.lanes import WIDTH
from ..core.pointers import Pinned
from ..core.structs import UNASSIGNED, Blocks, Group, PartAddresses, Partition, StepAddresses, Sums
from ..utils.limits import check_cells
from .family import Family, Prepared


@cache
def cross_partitions(counts: tuple[int, ...], n_parameters: int) -> tuple[np.ndarray, np.ndarray]:
    """`Blocks.clusters` and `Group.strides`. A single partition serves every parameter."""
    strides = np.cumprod([1, *counts[:-1]], dtype=np.int64)
    by_partition = np.arange(math.prod(counts))[:, None] // strides % counts
    partition_of = range(n_parameters) if len(counts) > 1 else [0] * n_parameters
    return np.ascontiguousarray(by_partition[:, partition_of]), strides


def clusters_by_parameter(family: Family, column_counts: Sequence[int]) -> list[int]:
    """For each parameter, the number of clusters in the column partition that serves it."""
    return list(column_counts) if len(column_counts) > 1 else [column_counts[0]] * len(family.parameters)


def parameter_room(family: Family, counts: Sequence[int]) -> tuple[int, int, int]:
    """The shape of `Blocks.parameters`, for these numbers of row clusters and then of column clusters."""
    pairs = zip(clusters_by_parameter(family, counts[1:]), family.parameter_shapes, strict=True)
    return len(family.parameters), counts[0], max(count * math.prod(shape) for count, shape in pairs)


def parameter_tables(family: Family, counts: Sequence[int], room: np.ndarray) -> list[np.ndarray]:
    """Views of `Blocks.parameters`, each as (row cluster, column cluster). Leading axes, such as sweeps, are kept."""
    pairs = zip(clusters_by_parameter(family, counts[1:]), family.parameter_shapes, strict=True)
    return [
        room[..., k, :, : count * math.prod(shape)].reshape(*room.shape[:-3], counts[0], count, *shape)
        for k, (count, shape) in enumerate(pairs)
    ]


class GroupState:
    """Owns the arrays of a `Group`, and lets Python run the family's steps on them.

    With `soft_labels`, there is room to share each column among the combined clusters.
    """

    def __init__(
        self,
        prepared: Prepared,
        rows: Partition,
        columns: Sequence[Pinned[Partition]],
        parameters: np.ndarray,
        board: np.ndarray,
        soft_labels: bool = False,
    ) -> None:
        self.prepared, self.family, self.cells = prepared, prepared.family, prepared.cells
        self.rows, self.columns = rows, [pinned.struct for pinned in columns]
        self.counts = (len(rows.sizes), *(len(partition.sizes) for partition in self.columns))
        self.tables = parameter_tables(self.family, self.counts, parameters)
        clusters, strides = cross_partitions(self.counts[1:], len(self.family.parameters))
        self.sums = self._allocate_sums(clusters)
        self.blocks = self._allocate_blocks(parameters, clusters)
        self.combined_labels = np.zeros(padded(self.cells.n_columns), np.int32)
        self.combined_scores = self.columns[0].scores
        if soft_labels and len(columns) > 1:
            check_cells(self.cells.n_columns * len(clusters), f"the working memory for {self.counts} clusters")
            self.combined_scores = aligned_zeros(len(self.combined_scores), len(clusters), WIDTH)

        steps, n_slots = self.family.steps_for(self.cells), self.sums.by_row.shape[1]
        if len(columns) == 1:  # the one partition's clusters are the combined ones
            steps = steps._replace(score_columns=steps.score_combined)
        self.steps = steps
        n_integers = max(self.cells.n_rows, self.cells.n_columns + len(clusters) + WIDTH, 2 * n_slots + 1)
        parts = [getattr(steps, name).part for name in PartAddresses._fields]
        group = Group(
            cells=self.cells,
            rows=rows,
            partitions=np.array([pinned.address for pinned in columns], np.int64),
            strides=strides,
            combined_labels=self.combined_labels,
            combined_scores=self.combined_scores,
            sums=self.sums,
            blocks=self.blocks,
            steps=StepAddresses(*(getattr(steps, name).address for name in StepAddresses._fields)),
            parts=PartAddresses(*(getattr(part, "address", 0) for part in parts)),
            board=board,
            scratch_reals=np.empty(max(self.counts[0] * (n_slots + 1), 2 * len(clusters), self.counts[0], WIDTH)),
            scratch_integers=np.empty(n_integers, np.int64),
        )
        self._pinned, self._pinned_columns = Pinned(group), columns
        self.address = self._pinned.address

    def _allocate_sums(self, clusters: np.ndarray) -> Sums:
        cells, n_row_clusters = self.cells, self.counts[0]
        slots, by_column = self.family.allocate_sums(cells, n_row_clusters, clusters)
        n_slots = int(slots.max(initial=-1)) + 1
        check_cells(max(n_slots * cells.n_rows, math.prod(by_column)), f"the working memory for {self.counts} clusters")
        return Sums(
            by_row=aligned_zeros(padded(cells.n_rows) // WIDTH, n_slots, WIDTH),
            slots=slots,
            by_column=aligned_zeros(*by_column),
            missing_by_column=aligned_zeros(*by_column[1:]) if cells.has_missing else np.empty((0, 0)),
            row_exposures=np.zeros(n_row_clusters),
            column_exposures=np.zeros(len(clusters)),
            counted_rows=np.empty(cells.n_rows, np.int32),
            counted_columns=np.empty(cells.n_columns, np.int32),
        )

    def _allocate_blocks(self, parameters: np.ndarray, clusters: np.ndarray) -> Blocks:
        shape = len(clusters), 1 + self.family.n_statistics, self.counts[0]
        first, second, third, n_integers = self.family.workspace_shapes(self.cells, self.counts)
        return Blocks(
            parameters=parameters,
            n_clusters=np.array(clusters_by_parameter(self.family, self.counts[1:]), np.int64),
            clusters=clusters,
            sums=np.zeros(shape),
            natural=np.zeros(shape),
            floors=np.empty(len(clusters)),
            constants=self.prepared.constants,
            workspaces=(np.zeros(first), np.zeros(second), np.zeros(third)),
            integers=np.zeros(n_integers, np.int64),
        )

    @cached_property
    def memory(self) -> list[np.ndarray]:
        """The arrays that a copy of the chain needs, apart from the labels and the parameters."""
        blocks, sums = self.blocks, [array for array in self.sums if array is not self.sums.slots]
        return [
            self.combined_labels,
            *sums,
            blocks.sums,
            blocks.natural,
            blocks.floors,
            *blocks.workspaces,
            blocks.integers,
        ]

    def unassign(self) -> None:
        """Set what does not begin at zero. The chain does this before its first labels."""
        self.sums.counted_rows.fill(UNASSIGNED)
        self.sums.counted_columns.fill(UNASSIGNED)
        self.blocks.floors.fill(self.prepared.mean_floor)

    def run(self, step: Step, argument: int = 0) -> float:
        return step(self.address, argument)

    def follow_columns(self) -> None:
        """Bring `Sums.by_row` up to date with the columns' labels."""
        self.run(self.steps.follow_columns)

    def row_sums(self) -> np.ndarray:
        """`Sums.by_row`, brought up to date, as (slot, row)."""
        self.follow_columns()
        by_row = self.sums.by_row
        return by_row.transpose(1, 0, 2).reshape(by_row.shape[1], -1)[:, : self.cells.n_rows]

    def column_sums(self) -> np.ndarray:
        """`Sums.by_column` without its padding."""
        return self.sums.by_column[:, :, : self.cells.n_columns]

    def labels(self, axis: int) -> np.ndarray:
        """The rows' labels for axis 0, and then those of this group's column partitions."""
        partition = [self.rows, *self.columns][axis]
        return partition.labels[: partition.n_members]
