"""Where a chain begins.

random    clusters of equal size, with random members
profiles  columns, rows and columns again, each by k-means on their profiles given the others
kmeans    rows by a quick k-means on whole rows, and columns by their profiles
spectral  the same with a thorough k-means; for counts, whole rows are their leading singular vectors
merged    a spectral start with too many row clusters, which are run briefly and then merged
ward      rows by Ward's method on whole rows, and columns by their profiles
pilot     the fit of a simpler family, with the partitions that it lacks by their profiles
"""

import numpy as np

from ..core.kmeans import as_points
from ..core.structs import ROWS
from .chain import Chain
from .geometry import cluster, fill_empty, ward
from .linkage import cut_linkage, link_row_clusters

INITS = ("diverse", "kmeans", "ward", "random")  # that a user can ask for; "diverse" takes the family's in turn

_QUICK_KINDS = ("profiles", "kmeans", "ward")  # which the default protocol repeats often, or which only rows decide
_SURPLUS = 3  # a merged start has this many times the row clusters, so that small and large ones both get their own
_SWEEPS_BEFORE_MERGING = 5  # enough for the column clusters to take shape


def _rows_by_merging(chain: Chain, rng: np.random.Generator) -> np.ndarray:
    matrix, size = chain.matrix, chain.size
    points, n_clusters = matrix.whole_rows(size.rows), min(_SURPLUS * size.rows, matrix.n_rows)
    if len(matrix.known_rows):  # surplus clusters could not respect them
        return cluster(points, size.rows, rng, thorough=True)
    larger = Chain(matrix, matrix.size([n_clusters, *size.counts[1:]]))
    larger.seed(rng)
    start(larger, "given rows", {ROWS: cluster(points, n_clusters, rng, thorough=True)}, rng)
    larger.run(_SWEEPS_BEFORE_MERGING)
    labels = larger.labels[ROWS]
    return fill_empty(cut_linkage(link_row_clusters(larger), size.rows)[labels], size.rows, rng)


def start(
    chain: Chain, kind: str, given: dict[int, np.ndarray], rng: np.random.Generator, weighted: bool = True
) -> Chain:
    """Put the chain at a start of this kind. The partitions that are `given`, by axis, begin as they are.

    If `weighted`, columns of counts weigh in k-means by their totals. That suits genes, whose rare ones are noise, more
    than words, whose commonest say least.
    """
    matrix, size = chain.matrix, chain.size
    labels = [rng.permutation(length) % count for length, count in zip(matrix.lengths, size.counts, strict=True)]
    for axis, own in given.items():
        labels[axis] = fill_empty(own.copy(), size.counts[axis], rng)

    # With far more columns than rows, row labels freeze where they start. Whole rows then give the better start.
    if kind in ("kmeans", "spectral"):
        labels[ROWS] = cluster(matrix.whole_rows(size.rows), size.rows, rng, thorough=kind == "spectral")
    elif kind == "merged":
        labels[ROWS] = _rows_by_merging(chain, rng)
    elif kind == "ward" and not matrix.all_rows_known:
        labels[ROWS] = ward(matrix.whole_rows(size.rows), size.rows, rng)
    elif kind == "random":
        chain.assign_for_run(labels)
        return chain
    chain.assign(labels)

    # Profiles hold spreads as well as means, so they also find clusters that differ in variance alone.
    columns = list(size.axes[1:])
    for axes in [columns, [ROWS], columns] if kind == "profiles" else [columns]:
        for axis in axes:
            if axis not in given:
                points = as_points(chain.profiles(axis))
                labels[axis] = cluster(
                    points,
                    size.counts[axis],
                    rng,
                    careful_seeds=kind not in _QUICK_KINDS,
                    weights=chain.weights(axis) if weighted else None,
                )
        chain.assign(labels)
    return chain
