"""Where a chain begins."""

import numpy as np

from ..core.state import ROWS
from .chain import Chain
from .geometry import cluster, fill_empty, profiles
from .model import Labels

INITS = ("diverse", "kmeans", "random")
_DIVERSE = ("profiles", "kmeans", "profiles", "kmeans", "profiles", "random")


def start(chain: Chain, init: str | Labels, index: int, rng: np.random.Generator) -> Chain:
    """Put the chain at start number `index`."""
    size, (n, p) = chain.size, chain.data.values.shape
    if not isinstance(init, str):
        chain.assign(size.labels([fill_empty(init[axis].copy(), size[axis], rng) for axis in size.axes]))
        return chain
    kind = _DIVERSE[index % len(_DIVERSE)] if init == "diverse" else init
    labels = [rng.permutation((n, p, p)[axis]) % size[axis] for axis in size.axes]
    if kind == "kmeans":  # whole rows: with p >> n, row labels freeze where they start
        labels[ROWS] = cluster(chain.data, size.rows, rng)
    chain.assign(size.labels(labels))
    columns = size.axes[1:]
    # Profiles hold spreads as well as means, so they also find clusters that differ in variance alone.
    for axes in {"random": [], "kmeans": [columns], "profiles": [columns, (ROWS,), columns]}[kind]:
        for axis in axes:
            labels[axis] = cluster(profiles(chain, axis), size[axis], rng)
        chain.assign(size.labels(labels))
    return chain
