"""The Gaussian's scores of centred rows and columns that have gaps, each with its level estimated under every cluster.

A line's level moves by d, the mean of its observed residuals in the cluster. With a weight of one over the variance
for each cell, that adds d (sum of the weighted residuals) - d^2 (sum of the weights) / 2 to a row's score. A
column's d depends on its mean cluster alone, so its squared errors are found once for all the variance clusters.
"""

import numpy as np

from ...core.arrays import accumulate, clear
from ...core.jit import Step, compiled, inlined
from ...core.lanes import WIDTH, if_less, load, multiply_add, repeat, store, take
from ...core.structs import EXPOSURE, Blocks, group_at, partition_at
from .tuned import LOG_VARIANCE, MEAN, PRECISION, SQUARES, SUM, VARIANCE, combined_within, squared_error

# The second workspace, as (kind, cluster, lane): what `WIDTH` rows have observed in each column cluster.
CELLS_BY_COMBINED, CELLS_BY_MEAN, CELLS_BY_VARIANCE, SUM_BY_VARIANCE, N_POOLS = range(5)
# The third: the parts of the scores of `WIDTH` columns. Three are by row cluster, and LOG_TERMS by variance cluster.
MEANS, ERRORS, WEIGHTS, LOG_TERMS, SHARES, N_PARTS = range(6)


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
def _begin_strip(address: int, first: int) -> None:
    """Find the parts that depend on no mean, for the columns from `first` on."""
    group = group_at(address)
    by_column, terms, parts = group.sums.by_column, group.blocks.workspaces[0], group.blocks.workspaces[2]
    n_cells = repeat(0.0)
    for g in range(by_column.shape[1]):
        n_cells += load(by_column, (EXPOSURE, g, first))
    store(parts, (SHARES, 0, 0), _share_of_a_cell(n_cells, load(group.cells.free_columns, (first,))))
    for b in range(group.blocks.n_clusters[VARIANCE]):
        score = repeat(0.0)
        for g in range(by_column.shape[1]):
            score = multiply_add(-0.5 * terms[LOG_VARIANCE, g, b], load(by_column, (EXPOSURE, g, first)), score)
        store(parts, (LOG_TERMS, b, 0), score)


@compiled
def _find_errors(address: int, first: int) -> None:
    """Each column's sum of squares in each row cluster, about the means in the workspace once its level has moved."""
    group = group_at(address)
    by_column, parts, residuals = group.sums.by_column, group.blocks.workspaces[2], repeat(0.0)
    for g in range(by_column.shape[1]):
        count, total = load(by_column, (EXPOSURE, g, first)), load(by_column, (SUM, g, first))
        residuals += total - count * load(parts, (MEANS, g, 0))
    shift = residuals * load(parts, (SHARES, 0, 0))
    for g in range(by_column.shape[1]):
        count, total = load(by_column, (EXPOSURE, g, first)), load(by_column, (SUM, g, first))
        mean = load(parts, (MEANS, g, 0)) + shift
        store(parts, (ERRORS, g, 0), squared_error(count, total, load(by_column, (SQUARES, g, first)), mean))


@compiled
def _find_errors_in_cluster(address: int, first: int, a: int) -> None:
    blocks = group_at(address).blocks
    for g in range(blocks.parameters.shape[1]):
        store(blocks.workspaces[2], (MEANS, g, 0), blocks.parameters[MEAN, g, a])
    _find_errors(address, first)


@inlined
def _score_under_variances(blocks: Blocks, b: int) -> float:
    """From the errors and the log terms in the workspace."""
    terms, parts = blocks.workspaces[0], blocks.workspaces[2]
    score = load(parts, (LOG_TERMS, b, 0))
    for g in range(terms.shape[1]):
        score = multiply_add(-0.5 * terms[PRECISION, g, b], load(parts, (ERRORS, g, 0)), score)
    return score


@Step
def score_columns(address: int, parameter: int) -> float:
    """log f(x_j | l) for the clusters l of one partition, given j's label in the other."""
    group = group_at(address)
    blocks, scores = group.blocks, partition_at(group.partitions[parameter]).scores
    terms, parts = blocks.workspaces[0], blocks.workspaces[2]
    other_labels: np.ndarray = partition_at(group.partitions[1 - parameter]).labels
    for strip in range(len(scores)):
        first = strip * WIDTH
        _begin_strip(address, first)
        if parameter == VARIANCE:
            for g in range(terms.shape[1]):
                store(parts, (MEANS, g, 0), take(blocks.parameters, (MEAN, g, 0), other_labels, first))
            _find_errors(address, first)
            for b in range(scores.shape[1]):
                store(scores, (strip, b, 0), _score_under_variances(blocks, b))
            continue
        for g in range(terms.shape[1]):
            store(parts, (WEIGHTS, g, 0), -0.5 * take(terms, (PRECISION, g, 0), other_labels, first))
        log_terms = group.scratch_reals
        for lane in range(WIDTH):
            log_terms[lane] = parts[LOG_TERMS, other_labels[first + lane], lane]
        for a in range(scores.shape[1]):
            _find_errors_in_cluster(address, first, a)
            score = load(log_terms, (0,))
            for g in range(terms.shape[1]):
                score = multiply_add(load(parts, (WEIGHTS, g, 0)), load(parts, (ERRORS, g, 0)), score)
            store(scores, (strip, a, 0), score)
    return 0.0


@Step
def score_combined(address: int, _: int) -> float:
    group = group_at(address)
    blocks, scores = group.blocks, group.combined_scores
    for strip in range(len(scores)):
        _begin_strip(address, strip * WIDTH)
        for a in range(blocks.n_clusters[MEAN]):
            _find_errors_in_cluster(address, strip * WIDTH, a)
            for combined in combined_within(blocks, a, MEAN):
                store(scores, (strip, combined, 0), _score_under_variances(blocks, blocks.clusters[combined, VARIANCE]))
    return 0.0
