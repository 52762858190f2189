"""The arrays that the kernels work on. Axes that lanes run along are padded to a multiple of `WIDTH`."""

from typing import NamedTuple

import numpy as np

ROWS, MEANS, VARIANCES = 0, 1, 2  # the three partitions
COUNT, SUM, SQUARES = 0, 1, 2  # the three sufficient statistics
UNASSIGNED = -1


class Data(NamedTuple):
    """The user's matrix, not copied. Kernels read it as `(value - centre) * inverse_scale`."""

    values: np.ndarray
    centre: float
    inverse_scale: float
    has_missing: bool


class Partition(NamedTuple):
    n_members: int
    labels: np.ndarray  # those that the statistics reflect
    drawn: np.ndarray  # those that the statistics move to next
    sizes: np.ndarray
    proportions: np.ndarray
    scores: np.ndarray  # (member // WIDTH, cluster, member % WIDTH); the three partitions share this memory


class Statistics(NamedTuple):
    by_row: np.ndarray  # (row // WIDTH, slot, row % WIDTH); see `statistics.slots`
    by_column: np.ndarray  # (statistic, row cluster, column)
    by_block: np.ndarray  # (combined column cluster, statistic, row cluster)
    widths: np.ndarray  # columns in each combined cluster
    tied: bool  # the traditional model: one column partition serves means and variances
    n_means: int
    n_variances: int


class Parameters(NamedTuple):
    means: np.ndarray  # (G, L_mu)
    variances: np.ndarray  # (G, L_sigma)
    precisions: np.ndarray
    log_variances: np.ndarray


class Scratch(NamedTuple):
    reals: np.ndarray
    integers: np.ndarray


class State(NamedTuple):
    rows: Partition
    means: Partition
    variances: Partition
    statistics: Statistics
    parameters: Parameters
    scratch: Scratch
    stream: np.ndarray  # the random generator: its key and its position
    weighted: bool  # mean_update="weighted"


class Record(NamedTuple):
    """What a run keeps, a row a sweep. A history with no columns is not kept."""

    diagnostics: np.ndarray
    parameters: np.ndarray
    labels: np.ndarray
    live_parameters: np.ndarray  # the flat buffers that the state's parameters and labels are views of
    live_labels: np.ndarray
