"""The Gaussian's scores of centred rows and columns that have gaps, each with its level estimated under every cluster.

A line's level moves by d, the mean of its observed residuals in the cluster. With a weight of one over the variance
for each cell, that adds d (sum of the weighted residuals) - d^2 (sum of the weights) / 2 to its score.
"""

import numpy as np

from ...core.arrays import accumulate, clear
from ...core.jit import Step, as_index, compiled, inlined
from ...core.lanes import WIDTH, if_less, load, multiply_add, repeat, store
from ...core.structs import EXPOSURE, group_at, partition_at
from .tuned import MEAN, PRECISION, SQUARES, SUM, VARIANCE

# The second workspace, as (kind, cluster, lane): what `WIDTH` rows have observed in each column cluster.
CELLS_BY_COMBINED, CELLS_BY_MEAN, CELLS_BY_VARIANCE, SUM_BY_VARIANCE, N_POOLS = range(5)


@inlined
def _share_of_a_cell(n_cells: float, free: float) -> float:
    """What turns a sum of residuals into d. It is 0 for the lines that keep their levels."""
    return free / if_less(n_cells, 1.0, 1.0, n_cells)


@inlined
def _gain(shift: float, weighted_residuals: float, weights: float) -> float:
    return shift * (weighted_residuals - 0.5 * shift * weights)


@Step
def free_row_levels(address: int, _: int) -> float:
    """Add the gain to the scores that the engine has just given the rows."""
    group = group_at(address)
    blocks, sums, scores = group.blocks, group.sums, group.rows.scores
    means, terms, pools = blocks.parameters[MEAN], blocks.workspaces[0], blocks.workspaces[1]
    for strip in range(len(scores)):
        for pool in range(CELLS_BY_MEAN, N_POOLS):
            clear(pools[pool, : blocks.n_clusters[MEAN if pool == CELLS_BY_MEAN else VARIANCE]])
        n_cells = total = repeat(0.0)
        for combined in range(len(blocks.clusters)):
            count = sums.column_exposures[combined] - load(sums.by_row, (strip, sums.slots[combined, EXPOSURE], 0))
            own_total = load(sums.by_row, (strip, sums.slots[combined, SUM], 0))
            store(pools, (CELLS_BY_COMBINED, combined, 0), count)
            accumulate(pools, CELLS_BY_MEAN, blocks.clusters[combined, MEAN], count)
            accumulate(pools, CELLS_BY_VARIANCE, blocks.clusters[combined, VARIANCE], count)
            accumulate(pools, SUM_BY_VARIANCE, blocks.clusters[combined, VARIANCE], own_total)
            n_cells, total = n_cells + count, total + own_total
        share = _share_of_a_cell(n_cells, load(group.cells.free_rows, (strip * WIDTH,)))

        for g in range(scores.shape[1]):
            residuals = total
            weighted = weights = repeat(0.0)
            for a in range(blocks.n_clusters[MEAN]):
                residuals = multiply_add(-means[g, a], load(pools, (CELLS_BY_MEAN, a, 0)), residuals)
            for b in range(blocks.n_clusters[VARIANCE]):
                weighted = multiply_add(terms[PRECISION, g, b], load(pools, (SUM_BY_VARIANCE, b, 0)), weighted)
                weights = multiply_add(terms[PRECISION, g, b], load(pools, (CELLS_BY_VARIANCE, b, 0)), weights)
            for combined in range(len(blocks.clusters)):
                count = load(pools, (CELLS_BY_COMBINED, combined, 0))
                weighted = multiply_add(-blocks.natural[combined, SUM, g], count, weighted)
            accumulate(scores, strip, g, _gain(residuals * share, weighted, weights))
    return 0.0


@compiled
def _score_columns(address: int, scores: np.ndarray, stride: int) -> None:
    """Score each column in the combined clusters that it reaches by changing its label of this stride."""
    group = group_at(address)
    blocks, by_column, n_clusters = group.blocks, group.sums.by_column, scores.shape[1]
    others = group.scratch_reals  # each column's combined label, were it in cluster 0 of this partition
    for strip in range(len(scores)):
        first = strip * WIDTH
        clear(scores[strip])
        for lane in range(WIDTH):
            present = group.combined_labels[first + lane]
            others[lane] = present - stride * (present // stride % n_clusters)
        n_cells = repeat(0.0)
        for g in range(by_column.shape[1]):
            n_cells += load(by_column, (EXPOSURE, g, first))
        share = _share_of_a_cell(n_cells, load(group.cells.free_columns, (first,)))

        for combined in range(len(blocks.clusters)):
            score = residuals = weighted = weights = repeat(0.0)
            for g in range(by_column.shape[1]):
                natural, mean = (
                    blocks.natural[combined, :, g],
                    blocks.parameters[MEAN, g, blocks.clusters[combined, MEAN]],
                )
                count, total = load(by_column, (EXPOSURE, g, first)), load(by_column, (SUM, g, first))
                score = multiply_add(natural[EXPOSURE], count, multiply_add(natural[SUM], total, score))
                score = multiply_add(natural[SQUARES], load(by_column, (SQUARES, g, first)), score)
                residual, precision = multiply_add(-mean, count, total), -2.0 * natural[SQUARES]
                residuals += residual
                weighted, weights = multiply_add(precision, residual, weighted), multiply_add(precision, count, weights)
            cluster = combined // stride % n_clusters
            gap = load(others, (0,)) - (combined - stride * cluster)
            score += _gain(residuals * share, weighted, weights)
            accumulate(scores, strip, cluster, if_less(gap * gap, 0.5, score, 0.0))


@Step
def score_columns(address: int, parameter: int) -> float:
    group = group_at(address)
    _score_columns(address, partition_at(group.partitions[parameter]).scores, group.strides[parameter])
    return 0.0


@Step
def score_combined(address: int, _: int) -> float:
    _score_columns(address, group_at(address).combined_scores, as_index(1))
    return 0.0
