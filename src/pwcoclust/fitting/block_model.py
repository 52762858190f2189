"""A fitted latent block model for one group of columns, and what it says of other rows and columns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..core.structs import ROWS
from ..families.family import Family, Observations, Prepared
from .chain import Chain, by_member
from .matrix import Matrix
from .model import Estimates


class BlockModel(NamedTuple):
    """The parameters are in the units of the prepared matrix."""

    family: Family
    partitions: Sequence[str]  # the names of the column partitions: one for each parameter, or one that serves them all
    tables: Sequence[np.ndarray]  # each parameter, as (row cluster, its own column cluster)
    labels: Sequence[np.ndarray]  # of the rows, and then of each column partition
    proportions: Sequence[np.ndarray]  # likewise

    @property
    def counts(self) -> list[int]:
        """The number of clusters on each axis."""
        return [len(own) for own in self.proportions]

    @property
    def is_shared(self) -> bool:
        return len(self.partitions) == 1

    @property
    def parameter_axes(self) -> list[int]:
        """The axis of the partition that serves each parameter."""
        return self.family.parameter_axes(len(self.partitions))

    def by_column(self) -> list[np.ndarray]:
        """Each parameter as (row cluster, column)."""
        return [table[:, self.labels[axis]] for table, axis in zip(self.tables, self.parameter_axes, strict=True)]

    def means(self) -> np.ndarray:
        """(row cluster, column): a cell's mean, for each unit of its exposure."""
        return self.family.mean(*self.by_column())

    def draw(self, rows: np.ndarray, rng: np.random.Generator, exposures: np.ndarray | None = None) -> np.ndarray:
        """A new row for each of these row clusters."""
        first, *others = (table[rows] for table in self.by_column())
        return self.family.draw(rng, first if exposures is None else exposures * first, *others)

    def prepare(self, observations: Observations) -> Prepared:
        """Other cells, in working units that suit the fitted parameters."""
        centre, scale = self.family.units_of(self.tables)
        return self.family.prepare(observations._replace(centre=centre, scale=scale))

    def _chain(self, observations: Observations, labels: Sequence[np.ndarray], soft_labels: bool = False) -> Chain:
        """A chain over other cells, with the fitted parameters."""
        matrix, (centre, scale) = (
            Matrix([self.prepare(observations)], [len(self.partitions)]),
            self.family.units_of(self.tables),
        )
        chain = Chain(matrix, matrix.size(self.counts), soft_labels)
        pairs = zip(self.family.parameters, self.tables, strict=True)
        chain.fix(Estimates([[own.to_working_units(table, centre, scale) for own, table in pairs]], self.proportions))
        chain.assign(labels, estimate=False)
        return chain

    def row_log_densities(self, observations: Observations) -> np.ndarray:
        """(row, row cluster): the log density of each new row's observed cells."""
        chain = self._chain(observations, [np.zeros(observations.values.shape[0], int), *self.labels[1:]])
        return chain.log_densities(ROWS) + chain.matrix.groups[0].row_constants[:, None]

    def place_columns(self, observations: Observations) -> list[np.ndarray]:
        """The labels of new columns in each partition. Together they are the most probable combined cluster."""
        n_new, n_partitions = observations.values.shape[1], len(self.partitions)
        labels = [self.labels[ROWS], *[np.zeros(n_new, int)] * n_partitions]
        state = self._chain(observations, labels, soft_labels=True).groups[0]
        state.run(state.steps.score_combined)
        clusters = state.blocks.clusters[:, :n_partitions]
        log_proportions = sum(np.log(own[clusters[:, k]]) for k, own in enumerate(self.proportions[1:]))
        return list(clusters[(by_member(state.combined_scores, n_new) + log_proportions).argmax(axis=1)].T)

    def check(self, n_columns: int) -> None:
        """Compiled code does not check bounds, so a file's arrays must agree with each other before they get there."""
        for name, labels, own in zip(("row", *self.partitions), self.labels, self.proportions, strict=True):
            in_range = labels.dtype.kind in "iu" and labels.min() >= 0 and labels.max() < len(own)
            length = len(labels) if name == "row" else n_columns
            if not in_range or labels.shape != (length,) or own.ndim != 1 or not own.min() > 0:
                raise ValueError(f"the {name} labels or proportions do not fit the parameters")
        for index, (table, axis) in enumerate(zip(self.tables, self.parameter_axes, strict=True)):
            shape = self.counts[ROWS], self.counts[axis], *self.family.parameter_shapes[index]
            if table.shape != shape or not np.isfinite(table).all():
                raise ValueError(
                    f"the {self.family.parameters[index].name} are not valid, or do not fit the proportions"
                )
        self.family.check(*self.tables)
