"""The Gaussian's own loops: for scoring columns, and for summing blocks from the rows' sums.

The engine's general loop scores every combined cluster for each partition. The one here looks up each column's other
parameter, so that its work grows with the sum of the two numbers of clusters, and not with their product.
"""

from typing import Any

import numpy as np

from ...core.arrays import accumulate, clear
from ...core.jit import Step, inlined, spreads
from ...core.lanes import WIDTH, load, take
from ...core.pointers import call
from ...core.structs import EXPOSURE, Blocks, group_at, partition_at
from ...core.team import spread, unpacked

MEAN, VARIANCE = 0, 1  # the parameters
SUM, SQUARES = 1, 2  # the statistics, after the exposure, which for this family counts the cells
PRECISION, LOG_VARIANCE = 0, 1  # in the first workspace, each as (row cluster, variance cluster)


@inlined
def combined_within(blocks: Blocks, cluster: int, parameter: int) -> range:
    """The combined clusters that lie inside one mean cluster, or one variance cluster."""
    n_means, n_combined = blocks.n_clusters[MEAN], len(blocks.clusters)
    if n_combined < n_means * blocks.n_clusters[VARIANCE]:  # one partition serves both parameters
        return range(cluster, cluster + 1, 1)
    if parameter == MEAN:
        return range(cluster, n_combined, n_means)
    return range(cluster * n_means, (cluster + 1) * n_means, 1)


@inlined
def squared_error(count: Any, total: Any, squares: Any, mean: Any) -> Any:
    """The sum of (x - mean)^2 over some cells, from their count, sum and sum of squares."""
    return squares - mean * (2.0 * total - count * mean)


@Step
def _score_strips(address: int, part: int) -> float:
    first, last, parameter = unpacked(part)
    group = group_at(address)
    means, by_column, terms = group.blocks.parameters[MEAN], group.sums.by_column, group.blocks.workspaces[0]
    scores = partition_at(group.partitions[parameter]).scores
    other_labels: np.ndarray = partition_at(group.partitions[1 - parameter]).labels
    other_table = terms[PRECISION] if parameter == MEAN else means
    for strip in range(first, last):
        clear(scores[strip])
        for g in range(len(means)):
            count = load(by_column, (EXPOSURE, g, strip * WIDTH))
            total = load(by_column, (SUM, g, strip * WIDTH))
            other = take(other_table, (g, 0), other_labels, strip * WIDTH)
            if parameter == MEAN:
                count, total = 0.5 * count * other, total * other
                for a in range(scores.shape[1]):
                    accumulate(scores, strip, a, means[g, a] * (total - count * means[g, a]))
            else:
                error = squared_error(count, total, load(by_column, (SQUARES, g, strip * WIDTH)), other)
                for b in range(scores.shape[1]):
                    by_error, by_count = -0.5 * terms[PRECISION, g, b], -0.5 * terms[LOG_VARIANCE, g, b]
                    accumulate(scores, strip, b, by_error * error + by_count * count)
    return 0.0


@spreads(_score_strips)
def score_columns(address: int, parameter: int) -> float:
    """log f(x_j | l) for the clusters l of one partition, up to a term that is the same for all of them."""
    group = group_at(address)
    spread(group.board, group.parts.score_columns, address, len(partition_at(group.partitions[0]).scores), parameter)
    return 0.0


@Step
def sum_blocks_by_rows(address: int, _: int) -> float:
    """Fill the blocks' sums from the rows' sums, for a matrix without gaps.

    A row's squares are kept by variance cluster. They go to the first of its combined clusters that has any columns,
    since the M step and the log-likelihood need only their total.
    """
    group = group_at(address)
    call(group.steps.follow_columns, address, 0)
    sums, by_block, labels, is_counted = group.sums, group.blocks.sums, group.rows.labels, group.scratch_integers
    clear(by_block)
    clear(is_counted[: sums.by_row.shape[1]])
    for combined in range(len(by_block)):
        width = sums.column_exposures[combined]
        for g in range(by_block.shape[2]):
            by_block[combined, EXPOSURE, g] = width * group.rows.sizes[g]
        for statistic in range(SUM, SQUARES + 1):
            slot, totals = np.uintp(sums.slots[combined, statistic]), by_block[combined, statistic]
            if width == 0 or is_counted[slot]:
                continue
            is_counted[slot] = True
            for i in range(np.uintp(0), np.uintp(group.cells.n_rows)):
                totals[np.uintp(labels[i])] += sums.by_row[i // np.uintp(WIDTH), slot, i % np.uintp(WIDTH)]
    return 0.0
