"""What the rest of the package needs to know about a block's distribution."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, NamedTuple, Protocol, TypeAlias

import numpy as np
from scipy import sparse

from ..core.jit import Step
from ..core.kmeans import Points, as_points
from ..core.structs import Blocks, Cells, Partition, Sums

Values: TypeAlias = np.ndarray | sparse.csr_array  # in both, NaN marks a missing cell
Shape = tuple[int, int, int]
NO_ROOM = (0, 0, 0)


class Parameter(NamedTuple):
    """One parameter of a block."""

    name: str  # of its table, such as "means"
    partition: str  # of the column partition that serves it, such as "mean"
    power: int = 0  # of the data's unit in which it is measured
    shifts: bool = False  # whether it moves with the data's origin
    most_clusters: int = 6  # where a search ends its range for the partition, unless it is told otherwise

    def to_data_units(self, values: np.ndarray, centre: float, scale: float) -> np.ndarray:
        return values * scale**self.power + centre * self.shifts

    def to_working_units(self, values: np.ndarray, centre: float, scale: float) -> np.ndarray:
        return (values - centre * self.shifts) / scale**self.power


class Adjustment(NamedTuple):
    """What a fit found to mend in a centred matrix with gaps: its cells became cell * stretch - row - column."""

    row_levels: np.ndarray
    column_levels: np.ndarray
    row_stretches: np.ndarray


class Observations(NamedTuple):
    """A matrix as an estimator hands it to its family."""

    values: Values
    n_observed: int
    centre: float = 0.0  # compiled code reads each value as (value - centre) / scale
    scale: float = 1.0
    row_effects: np.ndarray | None = None  # by default ones
    column_effects: np.ndarray | None = None
    floors: np.ndarray | None = None  # the least variance of each column, in the units of `values`

    # What was estimated from the cells themselves, and so must be estimated again for a row or a column with gaps.
    free_rows: bool = False  # each row's effect or level
    free_columns: bool = False
    free_spreads: bool = False  # each row's spread
    adjustment: Adjustment | None = None


@Step
def do_nothing(address: int, _: int) -> float:
    return 0.0


class Steps(NamedTuple):
    """A family's compiled steps. Each takes the address of a `Group` and one integer, which most ignore."""

    follow_rows: Step  # update what is kept about the rows' clusters, after rows have moved
    follow_columns: Step  # the same after columns have moved; `score_rows` calls it
    score_rows: Step  # the integer counts the groups whose scores are to be added to
    score_columns: Step  # for the partition with this index
    score_combined: Step
    sum_blocks: Step  # fill `Blocks.sums` by the labels
    weigh_blocks: Step  # fill `Blocks.sums` by the weights in `combined_scores`
    maximize: Step  # the M step, for the reason IN_RUN, AFRESH or SOFT_LABELS; returns the log-likelihood
    derive: Step  # refresh what the scores need of the parameters
    log_likelihood: Step
    adjust_rows: Step = do_nothing  # add to the rows' scores; the engine's `score_rows` calls it last
    sum_blocks_by_rows: Step = do_nothing  # `sum_blocks` without the columns' sums; see `Chain.assign_for_run`


@dataclass
class Prepared:
    """A group of columns, ready for any number of chains."""

    family: "Family"
    observations: Observations
    cells: Cells
    constants: np.ndarray  # for `Blocks.constants`
    row_constants: np.ndarray  # the part of each row's log density that the steps leave out
    _points: dict[int, Points] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @cached_property
    def mean_floor(self) -> float:
        return float(self.cells.column_floors.mean())

    def of_rows(self, rows: np.ndarray) -> "Prepared":
        """Some of the rows, with the effects, the levels and the units of the whole."""
        whole = self.observations
        values, effects = whole.values[rows], None if whole.row_effects is None else whole.row_effects[rows]
        n_missing = int(np.isnan(values if isinstance(values, np.ndarray) else values.data).sum())
        n_observed = len(rows) * values.shape[1] - n_missing
        return self.family.prepare(whole._replace(values=values, row_effects=effects, n_observed=n_observed))

    def remembered(self, key: int, find: Callable[[], Points]) -> Points:
        """Points that are dear to find, shared among the starts in all threads."""
        with self._lock:
            if key not in self._points:
                self._points[key] = find()
            return self._points[key]


class ChainView(Protocol):
    """What a family may read of one chain, for its own group of columns."""

    prepared: Prepared
    cells: Cells
    counts: tuple[int, ...]  # of the row clusters, and then of each column partition's
    rows: Partition
    columns: list[Partition]
    tables: list[np.ndarray]  # each parameter, as (row cluster, its own column cluster)
    sums: Sums
    blocks: Blocks
    address: int  # of the `Group`, for compiled code

    def labels(self, axis: int) -> np.ndarray: ...

    def follow_columns(self) -> None: ...

    def row_sums(self) -> np.ndarray: ...

    def column_sums(self) -> np.ndarray: ...


class Family(ABC):
    """A distribution for the cells of a block. Most families derive from `SummingFamily`, which has the steps.

    The methods in NumPy take one array for each parameter, and broadcast them. The first parameter says where a block
    lies, and for a family with exposures it arrives multiplied by the cell's exposure.
    """

    parameters: ClassVar[tuple[Parameter, ...]]

    # The kinds of start that the default protocol takes in turn; `fitting.starts` describes them.
    starts: ClassVar[tuple[str, ...]] = ("profiles", "kmeans", "profiles", "kmeans", "profiles", "random") * 2
    most_branches: ClassVar[int] = 2  # of refinement, each of which ends in a full chain
    # The EM for the marginal criterion stops once a step gains less than the larger of this total and this amount for
    # each column. Both are far below the differences between models.
    marginal_tolerance: ClassVar[tuple[float, float]] = (0.005, 1e-6)

    @property
    @abstractmethod
    def steps(self) -> Steps: ...

    def steps_for(self, cells: Cells) -> Steps:
        """The steps for these cells. A family may have others for `Cells.free_rows` and `Cells.free_columns`."""
        return self.steps

    @abstractmethod
    def prepare(self, observations: Observations) -> Prepared:
        """Lay the matrix out for the steps."""

    def for_many_sweeps(self, prepared: Prepared) -> Prepared:
        """With any further layout that pays only over the many sweeps of a search or a refinement."""
        return prepared

    def with_effects(self, prepared: Prepared, row_effects: np.ndarray, column_effects: np.ndarray) -> Prepared:
        """The same counts with other exposures."""
        return self.prepare(prepared.observations._replace(row_effects=row_effects, column_effects=column_effects))

    @abstractmethod
    def log_density(self, x: np.ndarray, *parameters: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def draw(self, rng: np.random.Generator, *parameters: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def check(self, *parameters: np.ndarray) -> None:
        """Raise a ValueError that names a parameter with an impossible value."""

    @abstractmethod
    def profiles(self, state: ChainView, axis: int) -> np.ndarray:
        """A point for each member of one partition, given the others, such that near points belong together."""

    @abstractmethod
    def contrasts(self, state: ChainView) -> np.ndarray:
        """(row cluster, column): how strongly the column sets the cluster apart from the other rows."""

    def mean(self, *parameters: np.ndarray) -> np.ndarray:
        """By default the first parameter, which `checks.check_mean` verifies before anything is imputed."""
        return parameters[0]

    def units_of(self, tables: Sequence[np.ndarray]) -> tuple[float, float]:
        """The centre and the scale with which new data are read, from fitted parameters."""
        return 0.0, 1.0

    def parameter_axes(self, n_partitions: int) -> list[int]:
        """The axis of the partition that serves each parameter."""
        return [1] * len(self.parameters) if n_partitions == 1 else list(range(1, n_partitions + 1))

    @classmethod
    def most_clusters(cls, n_partitions: int) -> list[int]:
        """For each column partition, where a search ends its range unless it is told otherwise."""
        return [parameter.most_clusters for parameter in cls.parameters[:n_partitions]]

    def sort_keys(self, *parameters: np.ndarray) -> Sequence[np.ndarray]:
        """A number for each block and parameter. Clusters are numbered so that its average rises."""
        return parameters

    def average(self, traces: Sequence[np.ndarray]) -> list[np.ndarray]:
        """Each parameter's estimate, from its values over the sweeps."""
        return [trace.mean(axis=0) for trace in traces]

    def count_floored(self, state: ChainView) -> int:
        """How many of the parameters are at the floor of the variance."""
        return 0

    @property
    def parameter_shapes(self) -> list[tuple[int, ...]]:
        """The shape of each parameter in one block: () for a number, and (K,) for a vector."""
        return [() for _ in self.parameters]

    @property
    def n_free(self) -> list[int]:
        """How many free parameters each parameter has in one block."""
        return [1 for _ in self.parameters]

    @property
    @abstractmethod
    def n_statistics(self) -> int:
        """How many sums a block has, besides its exposure."""

    def allocate_sums(self, cells: Cells, n_row_clusters: int, clusters: np.ndarray) -> tuple[np.ndarray, Shape]:
        """`Sums.slots`, and the shape of `Sums.by_column`. By default neither is kept."""
        return np.zeros((0, 0), np.int64), NO_ROOM

    def workspace_shapes(self, cells: Cells, counts: Sequence[int]) -> tuple[Shape, Shape, Shape, int]:
        """The shapes of `Blocks.workspaces` and the length of `Blocks.integers`, for these numbers of clusters."""
        return NO_ROOM, NO_ROOM, NO_ROOM, 0

    def whole_rows(self, prepared: Prepared, n_clusters: int) -> Points:
        """The rows as points that do not depend on any column labels, for finding this many clusters."""
        observations = prepared.observations
        return as_points(prepared.cells.values, observations.centre, observations.scale)

    def most_starts(self, n_rows: int, n_blocks: int) -> int:
        """How many of `starts` the default protocol may take."""
        return len(self.starts)

    def refinement_sweeps(self, n_rows: int, n_blocks: int) -> float:
        """The sweeps that refinement may spend, as a multiple of the protocol's budget."""
        return 0.5

    def passes_per_sweep(self, counts: Sequence[int]) -> int:
        """At most how many times a sweep reads the matrix."""
        return sum(counts)

    def pilot(self) -> "Family | None":
        """A simpler family, with this one's first parameter alone, from whose fit the chains should start."""
        return None

    def after_fit(self, prepared: Prepared) -> Prepared:
        """What must be kept of the matrix to find the marginal criterion and the linkage later."""
        return prepared
