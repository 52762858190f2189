"""The arrays that the kernels work on. Axes that lanes run along are padded to a multiple of `WIDTH`."""

from typing import Any, NamedTuple

import numpy as np

ROWS = 0  # the row partition's axis; the column partitions follow
UNASSIGNED = -1


class Data(NamedTuple):
    """The user's matrix, not copied. Kernels read it as `(value - centre) * inverse_scale`."""

    values: np.ndarray
    centre: float
    inverse_scale: float
    has_missing: bool


class Partition(NamedTuple):
    n_members: int
    labels: np.ndarray
    drawn: np.ndarray  # the labels to be adopted next
    sizes: np.ndarray
    proportions: np.ndarray
    scores: np.ndarray  # (member // WIDTH, cluster, member % WIDTH); all partitions share this memory


class Crossing(NamedTuple):
    """How the column partitions cross. A combined cluster is one cluster of each; the first varies fastest."""

    labels: np.ndarray  # each column's combined cluster
    clusters: np.ndarray  # (combined cluster, parameter): the cluster that the parameter takes its value from
    strides: np.ndarray  # of each partition in a combined label


class Scratch(NamedTuple):
    reals: np.ndarray
    integers: np.ndarray


class State(NamedTuple):
    """What the sampler knows, whatever the family. The family's own arrays are its `Blocks`."""

    rows: Partition
    columns: tuple[Partition, ...]  # for each parameter. Past the number of `crossing.strides`, the first repeats
    crossing: Crossing
    known_rows: np.ndarray  # the cluster that each row is held in, or UNASSIGNED; empty if none is
    scratch: Scratch
    stream: np.ndarray  # the random generator: its key and its position
    pause: np.ndarray  # see `sweeps.sample_rows`


class Record(NamedTuple):
    """What a run keeps, a row a sweep. A history with no columns is not kept."""

    diagnostics: np.ndarray
    parameters: np.ndarray
    labels: np.ndarray
    live_parameters: np.ndarray  # the flat buffers that the state's parameters and labels are views of
    live_labels: np.ndarray


Blocks = Any  # a family's named tuple of parameters and statistics
