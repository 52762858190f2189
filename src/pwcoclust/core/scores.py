"""The engine, second half: log-likelihoods from the sums.

The log density of a cell is `t(x) . natural - exposure * A + h(x)`. `Blocks.natural` holds -A and then the natural
parameters, so every score is a sum of products. h(x) is the same in every cluster, and is added in Python.
"""

from collections.abc import Callable

import numpy as np

from .arrays import accumulate, clear, earlier_score
from .jit import Step, inlined, spreads
from .lanes import WIDTH, if_less, load, multiply_add, repeat, store
from .pointers import call
from .structs import EXPOSURE, Blocks, group_at, partition_at
from .team import spread, unpacked


@Step
def _score_row_strips(address: int, part: int) -> float:
    """With the weights and the slots that `score_rows` has left in the scratch arrays."""
    first, last, n_earlier_groups = unpacked(part)
    group = group_at(address)
    by_row, scores, n_slots = group.sums.by_row, group.rows.scores, group.sums.by_row.shape[1]
    used, n_used = group.scratch_integers, group.scratch_integers[2 * n_slots]
    for strip in range(first, last):
        for g in range(scores.shape[1]):
            own = group.scratch_reals[g * (n_slots + 1) :]
            effects = load(group.cells.row_effects, (strip * WIDTH,))
            score = multiply_add(own[n_slots], effects, earlier_score(scores, strip, g, n_earlier_groups))
            for k in range(n_used):
                score = multiply_add(own[k], load(by_row, (strip, used[k], 0)), score)
            store(scores, (strip, g, 0), score)
    return 0.0


@spreads(_score_row_strips)
def score_rows(address: int, n_earlier_groups: int) -> float:
    """log f(x_i | g), for each row i and row cluster g."""
    group = group_at(address)
    call(group.steps.follow_columns, address, 0)
    sums, natural, scores, has_missing = group.sums, group.blocks.natural, group.rows.scores, group.cells.has_missing
    n_slots, n_clusters = sums.by_row.shape[1], scores.shape[1]

    # Row cluster g's weight for each slot in use, and last that for the row's effect.
    weights, stride = group.scratch_reals, n_slots + 1
    used, place_of = group.scratch_integers[:n_slots], group.scratch_integers[n_slots : 2 * n_slots]
    n_used = 0
    for slot in range(n_slots):
        place_of[slot] = -1
    for g in range(n_clusters):
        weights[g * stride + n_slots] = 0.0
    for combined in range(len(natural)):
        if sums.column_exposures[combined] == 0:
            continue
        for g in range(n_clusters):
            weights[g * stride + n_slots] += sums.column_exposures[combined] * natural[combined, EXPOSURE, g]
        for statistic in range(natural.shape[1]):
            slot = sums.slots[combined, statistic]
            if (statistic != EXPOSURE or has_missing) and place_of[slot] < 0:
                sign = -1.0 if statistic == EXPOSURE else 1.0  # that slot holds the exposure that is missing
                for g in range(n_clusters):
                    weights[g * stride + n_used] = sign * natural[combined, statistic, g]
                used[n_used], place_of[slot] = slot, n_used
                n_used += 1

    group.scratch_integers[2 * n_slots] = n_used
    spread(group.board, group.parts.score_rows, address, len(scores), min(n_earlier_groups, 1))
    return call(group.steps.adjust_rows, address, 0)


@inlined
def _column_score(natural: np.ndarray, by_column: np.ndarray, strip: int, first_statistic: int, score: float) -> float:
    """Add what `WIDTH` columns' statistics give in the combined cluster that has these natural parameters."""
    for statistic in range(first_statistic, len(natural)):
        for g in range(natural.shape[1]):
            score = multiply_add(natural[statistic, g], load(by_column, (statistic, g, strip * WIDTH)), score)
    return score


@Step
def _score_combined_strips(address: int, part: int) -> float:
    first, last, first_statistic = unpacked(part)
    group = group_at(address)
    natural, per_effect = group.blocks.natural, group.scratch_reals
    for strip in range(first, last):
        for combined in range(len(natural)):
            score = per_effect[combined] * load(group.cells.column_effects, (strip * WIDTH,))
            score = _column_score(natural[combined], group.sums.by_column, strip, first_statistic, score)
            store(group.combined_scores, (strip, combined, 0), score)
    return 0.0


@spreads(_score_combined_strips)
def score_combined(address: int, _: int) -> float:
    """log f(x_j | c), for each column j and combined cluster c."""
    group = group_at(address)
    natural, scores, complete = group.blocks.natural, group.combined_scores, not group.cells.has_missing

    # Without missing cells, a column's exposures are its effect times those of the row clusters: one term serves all.
    per_effect = group.scratch_reals
    for combined in range(len(natural)):
        per_effect[combined] = 0.0
        if complete:
            for g in range(natural.shape[2]):
                per_effect[combined] += group.sums.row_exposures[g] * natural[combined, EXPOSURE, g]
    spread(group.board, group.parts.score_combined, address, len(scores), int(complete))
    return 0.0


@Step
def score_columns(address: int, parameter: int) -> float:
    """log f(x_j | l), for each column j and each cluster l of one partition, given j's labels in the others."""
    group = group_at(address)
    natural, clusters, stride = group.blocks.natural, group.blocks.clusters, group.strides[parameter]
    scores = partition_at(group.partitions[parameter]).scores
    others = group.scratch_reals  # each column's combined label, were it in cluster 0 of this partition
    for strip in range(len(scores)):
        clear(scores[strip])
        for lane in range(WIDTH):
            combined = group.combined_labels[strip * WIDTH + lane]
            others[lane] = combined - stride * clusters[combined, parameter]
        for combined in range(len(natural)):
            cluster = clusters[combined, parameter]
            score = _column_score(natural[combined], group.sums.by_column, strip, 0, repeat(0.0))
            gap = load(others, (0,)) - (combined - stride * cluster)
            accumulate(scores, strip, cluster, if_less(gap * gap, 0.5, score, 0.0))
    return 0.0


@Step
def log_likelihood(address: int, _: int) -> float:
    """log f(x | all labels), without h(x)."""
    blocks = group_at(address).blocks
    sums, natural = blocks.sums.flat, blocks.natural.flat
    result = 0.0
    for index in range(blocks.sums.size):
        result += sums[index] * natural[index]
    return result


def estimation_steps(
    m_step: Callable[[Blocks, int], None], natural_parameters: Callable[[Blocks], None]
) -> tuple[Step, Step]:
    """The steps `maximize` and `derive`, from a family's two functions."""

    def maximize(address: int, reason: int) -> float:
        group = group_at(address)
        m_step(group.blocks, reason)
        call(group.steps.derive, address, 0)
        return call(group.steps.log_likelihood, address, 0)

    def derive(address: int, _: int) -> float:
        natural_parameters(group_at(address).blocks)
        return 0.0

    return Step(maximize, m_step), Step(derive, natural_parameters)
