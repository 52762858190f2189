"""The arrays that compiled code works on. An axis that lanes run along is padded to a multiple of `WIDTH`.

G is the number of row clusters. A combined cluster is one cluster of each column partition, and a block is a row
cluster crossed with a combined cluster.
"""

from typing import Annotated, NamedTuple

import numpy as np
from numba import types

from .pointers import reader

ROWS = 0  # the axis of the row partition; those of the column partitions follow
UNASSIGNED = -1
EXPOSURE = 0  # the first of the statistics that the engine sums; a family's own follow

# Why an M step is taken: within a run; after a jump to new labels, when the present parameters are no guide; or for
# the marginal criterion, when columns are shared among the combined clusters by `Group.combined_scores`.
IN_RUN, AFRESH, SOFT_LABELS = range(3)

Labels = Annotated[np.ndarray, types.int32[::1]]
Integers = Annotated[np.ndarray, types.int64[::1]]
Integers2D = Annotated[np.ndarray, types.int64[:, ::1]]
Reals = Annotated[np.ndarray, types.float64[::1]]
Reals2D = Annotated[np.ndarray, types.float64[:, ::1]]
Reals3D = Annotated[np.ndarray, types.float64[:, :, ::1]]
ReadOnly2D = Annotated[np.ndarray, types.Array(types.float64, 2, "C", readonly=True)]


class Partition(NamedTuple):
    """The rows' clusters, or one clustering of a group's columns."""

    n_members: int
    labels: Labels
    drawn: Labels  # the labels to be adopted next
    sizes: Reals
    proportions: Reals
    scores: Reals3D  # (member // WIDTH, cluster, member % WIDTH); all partitions of a chain share this memory


class Lines(NamedTuple):
    """A sparse matrix, compressed by rows or by columns as in SciPy. Missing cells are stored, as NaN."""

    starts: Integers
    indices: Labels
    values: Reals


class Cells(NamedTuple):
    """One group of columns, dense or sparse. All chains share it, and arrays that a family does not use are empty."""

    n_rows: int
    n_columns: int
    values: ReadOnly2D  # the user's own array, which is read as (value - centre) * inverse_scale
    centre: float
    inverse_scale: float
    has_missing: bool
    row_strips: Reals3D  # a copy as (row // WIDTH, column, row % WIDTH), in which lanes run along the rows
    column_strips: Reals3D  # a copy as (column // WIDTH, row, column % WIDTH)
    sparse_rows: Lines
    sparse_columns: Lines
    row_effects: Reals  # a cell's exposure is its row's effect times its column's
    column_effects: Reals
    column_floors: Reals  # the least variance of each column, or a single one for all
    free_rows: Reals  # 1 for each row whose effect or level is estimated under every cluster; empty if there is none
    free_columns: Reals


class Sums(NamedTuple):
    """The sums of the statistics. They are kept current by reading only the rows and columns that changed cluster."""

    by_row: Reals3D  # (row // WIDTH, slot, row % WIDTH)
    slots: Integers2D  # (combined cluster, statistic); the slot for EXPOSURE holds that of the missing cells
    by_column: Reals3D  # (statistic, row cluster, column)
    missing_by_column: Reals2D  # (row cluster, column): the exposure of the missing cells
    row_exposures: Reals  # the sum of the row effects in each row cluster
    column_exposures: Reals  # the sum of the column effects in each combined cluster
    counted_rows: Labels  # the row labels that `by_column` reflects
    counted_columns: Labels  # the combined labels that `by_row` reflects


class Blocks(NamedTuple):
    """What a family's M step reads and writes."""

    parameters: Reals3D  # (parameter, row cluster, its own column cluster); a vector's entries follow one another
    n_clusters: Integers  # for each parameter, the number of clusters in the column partition that serves it
    clusters: Integers2D  # (combined cluster, parameter): the column cluster from which that parameter is taken
    sums: Reals3D  # (combined cluster, statistic, row cluster)
    natural: Reals3D  # the same shape: what each sum is multiplied by in the log-likelihood
    floors: Reals  # for each combined cluster, the mean of its `column_floors`
    constants: Reals3D  # the family's own, which all chains share
    workspaces: tuple[Reals3D, Reals3D, Reals3D]  # the family's own, for one chain
    integers: Integers  # likewise


class StepAddresses(NamedTuple):
    """The steps that the sampler calls; `families.family.Steps` describes them."""

    follow_rows: int
    follow_columns: int
    score_rows: int
    adjust_rows: int
    score_columns: int
    sum_blocks: int
    sum_blocks_by_rows: int
    maximize: int
    derive: int
    log_likelihood: int


class PartAddresses(NamedTuple):
    """For the steps that are spread over threads, the step that does one part."""

    follow_columns: int
    score_rows: int
    score_columns: int
    score_combined: int
    sum_blocks: int


class Group(NamedTuple):
    """One chain's state for one group of columns."""

    cells: Cells
    rows: Partition  # shared with the other groups
    partitions: Integers  # the addresses of the column partitions
    strides: Integers  # a column's combined label is the sum of its labels times these
    combined_labels: Labels
    combined_scores: Reals3D  # laid out as a partition's scores
    sums: Sums
    blocks: Blocks
    steps: StepAddresses
    parts: PartAddresses
    board: Integers  # the chain's; see `team`
    scratch_reals: Reals
    scratch_integers: Integers


class Sampler(NamedTuple):
    """One chain's state, apart from its groups'."""

    partitions: Integers  # the address of the partition on each axis
    groups: Integers  # the address of each group
    known_rows: Labels  # the cluster in which each row is held, or UNASSIGNED; empty if no row is held
    board: Integers  # see `team`
    draw_part: int  # the address of `sweeps.draw_part`
    peaks: Reals  # room for one result of each chunk of a draw
    stream: Integers  # the random generator: its key and its position
    pause: Reals  # the work that is put off; see `sweeps._score_rows` and `sweeps.settle`
    estimates: Reals  # the flat buffer of which all parameters and proportions are views
    drawn: Labels  # the flat buffer of which all drawn labels are views
    scratch_reals: Reals
    scratch_integers: Integers


partition_at = reader(Partition)
group_at = reader(Group)
sampler_at = reader(Sampler)
