"""Numbers of clusters by ICL-BIC, from short runs: merge or split one partition's clusters while the criterion rises.

A search fits every size in full. Here a size costs a few sweeps from the labels at hand, which is quick enough to run
inside one fit.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.structs import ROWS
from ...core.sweeps import MODAL_LOGLIK
from ...families.continuous import ContinuousFamily
from ..chain import Chain
from ..matrix import Matrix
from ..model import Labels, Size, beats
from ..moves import Moves
from .tuning import FEW_ROWS, SCORED_SWEEPS, TRIAL_SWEEPS, TRIES


class Draft(NamedTuple):
    """Labels, with about the ICL-BIC that a full chain from them would have."""

    size: Size
    labels: Labels
    criterion: float


def _overfit_of_tiny_clusters(chain: Chain) -> float:
    """By how much the rows of tiny clusters are fitted better than a typical row.

    A few rows can have their own means, and then a variance of nearly zero, which would outweigh any penalty. Without
    this excess, such a cluster is kept only if its rows fit badly elsewhere.
    """
    rows = chain.partitions[ROWS]
    has_variances = any(isinstance(family, ContinuousFamily) for family in chain.matrix.families)
    if rows.sizes.min() >= FEW_ROWS or not has_variances:
        return 0.0
    labels = chain.labels[ROWS]
    densities, tiny = chain.log_densities(ROWS)[np.arange(len(labels)), labels], rows.sizes[labels] < FEW_ROWS
    typical = np.median(densities if tiny.all() else densities[~tiny])
    return float((densities[tiny] - typical).clip(0).sum())


def settled(matrix: Matrix, counts: Sequence[int], labels: Labels, rng: np.random.Generator) -> tuple[Draft, Chain]:
    """After a short run from these labels."""
    chain = Chain(matrix, matrix.size(counts))
    chain.seed(rng)
    chain.assign(labels)
    loglik = chain.run(TRIAL_SWEEPS).diagnostics[-SCORED_SWEEPS:, MODAL_LOGLIK].mean() + sum(matrix.log_constants)
    penalty = chain.size.penalty(matrix.n_rows) + _overfit_of_tiny_clusters(chain)
    return Draft(chain.size, chain.labels, loglik - penalty), chain


def climb(matrix: Matrix, draft: Draft, bounds: dict[int, tuple[int, int]], rng: np.random.Generator) -> Draft:
    """Visit each axis that has `bounds`, with steps that double while they succeed.

    A visit at most halves or doubles the number of clusters. Surplus clusters on one axis make each cluster on the
    others dearer, so an axis that went all the way down at once would lose real clusters.
    """
    draft, chain = settled(matrix, draft.size.counts, draft.labels, rng)
    moves = Moves(chain)
    for axis, (least, most) in bounds.items():
        before = draft.size.counts[axis]
        for direction, end in ((-1, max(least, before // 2)), (1, min(most, 2 * before))):
            step, failures = 1, 0
            while failures < TRIES and (room := direction * (end - draft.size.counts[axis])) > 0:
                counts = list(draft.size.counts)
                counts[axis] += direction * min(step, room)
                trial, chain = settled(matrix, counts, moves.rescale(axis, counts[axis], failures, rng), rng)
                if beats(trial.criterion, draft.criterion):
                    draft, moves, step, failures = trial, Moves(chain), 2 * step, 0
                else:
                    step, failures = 1, failures + (min(step, room) == 1)
            if draft.size.counts[axis] != before:
                break
    return draft
