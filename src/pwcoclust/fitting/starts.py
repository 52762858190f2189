"""Where a chain begins."""

import numpy as np

from ..core.state import ROWS
from .chain import Chain
from .geometry import cluster, fill_empty, profiles

INITS = ("diverse", "kmeans", "random")
_DIVERSE = ("profiles", "kmeans", "profiles", "kmeans", "profiles", "random")


def start(chain: Chain, init: str | dict[int, np.ndarray], index: int, rng: np.random.Generator) -> Chain:
    """Put the chain at start number `index`. Partitions that the user left out begin as in a profile start."""
    size, (n, p) = chain.size, chain.data.values.shape
    kind, given = (init, {}) if isinstance(init, str) else ("profiles", init)
    kind = _DIVERSE[index % len(_DIVERSE)] if kind == "diverse" else kind
    labels = [rng.permutation((n, p, p)[axis]) % size[axis] for axis in size.axes]
    for axis, users in given.items():
        labels[axis] = fill_empty(users.copy(), size[axis], rng)
    if kind == "kmeans":  # whole rows: with p >> n, row labels freeze where they start
        labels[ROWS] = cluster(chain.data, size.rows, rng)
    chain.assign(size.labels(labels))
    columns = size.axes[1:]
    # Profiles hold spreads as well as means, so they also find clusters that differ in variance alone.
    stages: dict[str, list[tuple[int, ...]]] = {"kmeans": [columns], "profiles": [columns, (ROWS,), columns]}
    for axes in stages.get(kind, []):
        for axis in axes:
            if axis not in given:
                labels[axis] = cluster(profiles(chain, axis), size[axis], rng)
        chain.assign(size.labels(labels))
    return chain
