"""Where a chain begins."""

from collections.abc import Sequence

import numpy as np

from ..core.state import ROWS
from .chain import Chain
from .geometry import cluster, fill_empty, ward
from .matrix import as_data

INITS = ("diverse", "kmeans", "ward", "random")
_DIVERSE = ("profiles", "kmeans", "profiles", "kmeans", "profiles", "random")


def start(chain: Chain, init: str | dict[int, np.ndarray], index: int, rng: np.random.Generator) -> Chain:
    """Put the chain at start number `index`. Partitions that the user left out begin as in a profile start."""
    size, (n, p) = chain.size, chain.matrix.shape
    kind, given = (init, {}) if isinstance(init, str) else ("profiles", init)
    kind = _DIVERSE[index % len(_DIVERSE)] if kind == "diverse" else kind
    labels = [rng.permutation(n if axis == ROWS else p) % size.counts[axis] for axis in size.axes]
    for axis, users in given.items():
        labels[axis] = fill_empty(users.copy(), size.counts[axis], rng)
    if kind == "kmeans":  # whole rows: with p >> n, row labels freeze where they start
        labels[ROWS] = cluster(chain.matrix.data, size.rows, rng)
    elif kind == "ward":
        labels[ROWS] = ward(chain.matrix.data, size.rows, rng)
    chain.assign(labels)
    columns = size.axes[1:]
    # Profiles hold spreads as well as means, so they also find clusters that differ in variance alone.
    stages: dict[str, list[Sequence[int]]] = {"kmeans": [columns], "ward": [columns]}
    stages["profiles"] = [columns, (ROWS,), columns]
    for axes in stages.get(kind, []):
        for axis in axes:
            if axis not in given:
                labels[axis] = cluster(as_data(chain.profiles(axis)), size.counts[axis], rng)
        chain.assign(labels)
    return chain
