"""A hierarchy over the row clusters: at each step, merge the two that lose the least likelihood.

The column clusters stay as they are. Given those, each row cluster has a likelihood of its own, so the loss of a merge
needs only the two clusters' cells, or their sums.
"""

from collections.abc import Callable, Sequence
from itertools import combinations

import numpy as np

from ..core.structs import AFRESH, IN_RUN, ROWS, SOFT_LABELS
from ..families.state import GroupState
from ..families.summing import SummingFamily
from .chain import Chain
from .matrix import Matrix

Clusters = tuple[int, ...]  # row clusters that are taken as one
Logliks = Callable[[Sequence[Sequence[Clusters]]], np.ndarray]  # the greatest log-likelihood of each union

_FURTHER_STEPS = 3  # of the M step after its fresh start, for the families in which one step is not the maximum


def _from_sums(state: GroupState) -> Logliks:
    """The chain's own blocks serve as room, for as many candidates at a time as it has row clusters."""
    blocks, n_places = state.blocks, state.counts[0]
    sums: dict[Clusters, np.ndarray] = {(g,): blocks.sums[:, :, g].copy() for g in range(n_places)}
    n_further = _FURTHER_STEPS if len(state.family.parameters) > 1 else 0

    def sums_of(clusters: Clusters) -> np.ndarray:
        if clusters not in sums:
            sums[clusters] = np.sum([sums[leaf,] for leaf in clusters], axis=0)
        return sums[clusters]

    def logliks(candidates: Sequence[Sequence[Clusters]]) -> np.ndarray:
        found = []
        for first in range(0, len(candidates), n_places):
            batch = candidates[first : first + n_places]
            for place, nodes in enumerate(batch):
                blocks.sums[:, :, place] = sum(map(sums_of, nodes))
            for reason in (AFRESH, *[SOFT_LABELS] * n_further):
                state.run(state.steps.maximize, reason)
            found.append((blocks.sums * blocks.natural).sum(axis=(0, 1))[: len(batch)])
        return np.concatenate(found)

    return logliks


def _from_cells(state: GroupState) -> Logliks:
    """Each candidate's rows are fitted as a matrix with one row cluster."""
    rows = state.labels(ROWS)
    columns = [state.labels(axis) for axis in range(1, len(state.counts))]

    def loglik(clusters: Clusters) -> float:
        members = np.flatnonzero(np.isin(rows, clusters))
        if len(members) == 0:
            return 0.0
        matrix = Matrix([state.prepared.of_rows(members)], [len(columns)])
        chain = Chain(matrix, matrix.size([1, *state.counts[1:]]))
        chain.assign([np.zeros(len(members), int), *columns])
        return [chain.groups[0].run(state.steps.maximize, IN_RUN) for _ in range(_FURTHER_STEPS)][-1]

    return lambda candidates: np.array([loglik(sum(nodes, ())) for nodes in candidates])


def link_row_clusters(chain: Chain, n_apart: int = 0) -> np.ndarray:
    """A SciPy linkage, whose heights are the log-likelihood lost so far. The chain's parameters are overwritten.

    The first `n_apart` clusters join each other last.
    """
    parts = [(_from_sums if isinstance(state.family, SummingFamily) else _from_cells)(state) for state in chain.groups]
    n_leaves = chain.size.rows
    nodes: dict[int, Clusters] = {leaf: (leaf,) for leaf in range(n_leaves)}
    logliks, joined = np.zeros(2 * n_leaves), np.zeros((2 * n_leaves, 2 * n_leaves))  # of each node, and of each pair
    logliks[:n_leaves] = sum(part([[leaves] for leaves in nodes.values()]) for part in parts)
    losses, is_apart = np.full(joined.shape, np.inf), np.arange(2 * n_leaves) < n_apart
    linkage, height, new_pairs = np.empty((n_leaves - 1, 4)), 0.0, list(combinations(nodes, 2))
    for step in range(n_leaves - 1):
        first, second = np.transpose(new_pairs)
        joined[first, second] = sum(part([(nodes[a], nodes[b]) for a, b in new_pairs]) for part in parts)
        lost = logliks[first] + logliks[second] - joined[first, second]
        losses[first, second] = lost.round(6).clip(0)  # rounding errors must settle no tie
        allowed = np.where(np.outer(is_apart, is_apart), np.inf, losses) if len(nodes) > n_apart else losses
        (a, b), new = divmod(int(allowed.argmin()), len(losses)), n_leaves + step
        height += losses[a, b]
        merged = nodes.pop(a) + nodes.pop(b)
        linkage[step] = a, b, height, len(merged)
        losses[[a, b]] = losses[:, [a, b]] = np.inf
        new_pairs = [(other, new) for other in nodes]
        nodes[new], logliks[new], is_apart[new] = merged, joined[a, b], is_apart[a] or is_apart[b]
    return linkage


def quick_linkage(chain: Chain) -> np.ndarray:
    """With known classes kept apart, and by the pilot families where there are any, since those read no cell."""
    matrix, labels = chain.matrix, chain.labels
    if matrix.pilot is not None:
        axes, counts = matrix.pilot_axes(chain.size), chain.size.counts
        chain = Chain(matrix.pilot, matrix.pilot.size([counts[axis] for axis in axes]))
        chain.assign([labels[axis] for axis in axes])
    return link_row_clusters(chain, n_apart=int(matrix.known_rows.max(initial=-1)) + 1)


def cut_linkage(linkage: np.ndarray, k: int) -> np.ndarray:
    """Each leaf's cluster when k are left. They are numbered in the order of their first leaves."""
    n_leaves = len(linkage) + 1
    nodes = np.arange(n_leaves)
    for step in range(n_leaves - k):
        nodes[np.isin(nodes, linkage[step, :2])] = n_leaves + step
    _, first_leaves, labels = np.unique(nodes, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first_leaves))[labels]
