"""The skew-t's log densities of rows and columns.

A centred row or column with gaps has another level in each cluster. It moves by the mean of its observed residuals.
"""

import numpy as np

from ...core.arrays import accumulate, clear, earlier_score
from ...core.elementary import log_product
from ...core.jit import Step, as_index, compiled
from ...core.lanes import WIDTH, if_less, load, repeat, store, take
from ...core.structs import group_at, partition_at
from .cells import (
    CENTRE,
    CONSTANT,
    LEFT_SLOPE,
    MEAN,
    POWER,
    RIGHT_SLOPE,
    TAIL,
    multiply_terms,
    rows_of,
    shape_of,
    sum_observed,
    workspace_at,
)


@compiled
def _sort(labels: np.ndarray, order: np.ndarray, starts: np.ndarray) -> None:
    """A counting sort: cluster k's members become order[starts[k]:starts[k + 1]]."""
    clear(starts)
    for label in labels:
        starts[label] += 1
    for k in range(1, len(starts)):
        starts[k] += starts[k - 1]
    for member in range(len(labels) - 1, -1, -1):
        starts[labels[member]] -= 1
        order[starts[labels[member]]] = member


@Step
def sort_rows(address: int, _: int) -> float:
    rows, work = group_at(address).rows, workspace_at(address)
    _sort(rows.labels[: rows.n_members], work.row_order, work.row_starts)
    return 0.0


@Step
def score_rows(address: int, n_earlier_groups: int) -> float:
    """log f(x_i | g), with one logarithm for each tail cluster."""
    group, work = group_at(address), workspace_at(address)
    p, clusters, scores = group.cells.n_columns, group.blocks.clusters, group.rows.scores
    order, starts = group.scratch_integers[:p], group.scratch_integers[p : p + len(clusters) + 1]
    _sort(group.combined_labels[:p], order, starts)
    free = group.cells.free_rows
    for strip in range(len(scores)):
        values = group.cells.row_strips[strip]
        n_cells = total = repeat(0.0)
        for c in range(len(clusters) if len(free) else 0):
            count, own_total = sum_observed(values, order[starts[c] : starts[c + 1]])
            store(work.lane_sums, (c, 0), count)
            n_cells, total = n_cells + count, total + own_total
        for g in range(scores.shape[1]):
            terms, score = work.terms[g], earlier_score(scores, strip, g, n_earlier_groups)
            shift = repeat(0.0)
            if len(free):
                residuals = total
                for c in range(len(clusters)):
                    residuals -= terms[MEAN, c] * load(work.lane_sums, (c, 0))
                shift = residuals * load(free, (strip * WIDTH,)) / if_less(n_cells, 1.0, 1.0, n_cells)
            for tail in range(group.blocks.n_clusters[TAIL]):
                product, twos = repeat(1.0), repeat(0.0)
                for c in range(len(clusters)):
                    if clusters[c, TAIL] == tail and starts[c] < starts[c + 1]:
                        shape = shift + terms[CENTRE, c], terms[RIGHT_SLOPE, c], terms[LEFT_SLOPE, c]
                        columns = order[starts[c] : starts[c + 1]]
                        product, twos, count = multiply_terms(values, columns, shape, product, twos)
                        score += count * terms[CONSTANT, c]
                score -= (group.blocks.parameters[TAIL, g, tail] + 1) / 2 * log_product(product, twos)
            store(scores, (strip, g, 0), score)
    return 0.0


@compiled
def _score_columns(address: int, scores: np.ndarray, stride: int) -> None:
    """Score each column in the combined clusters that it reaches by changing its label of this stride."""
    group, work = group_at(address), workspace_at(address)
    combined, n_clusters, free = group.scratch_integers, scores.shape[1], group.cells.free_columns
    clear(scores)
    for strip in range(len(scores)):
        for lane in range(WIDTH):
            present = group.combined_labels[strip * WIDTH + lane]
            combined[lane] = present - stride * (present // stride % n_clusters)
        values = group.cells.column_strips[strip]
        n_cells = total = repeat(0.0)
        for g in range(len(work.terms) if len(free) else 0):
            count, own_total = sum_observed(values, rows_of(work, g))
            store(work.lane_sums, (g, 0), count)
            n_cells, total = n_cells + count, total + own_total
        for cluster in range(n_clusters):
            shift = repeat(0.0)
            if len(free):
                residuals = total
                for g in range(len(work.terms)):
                    residuals -= take(work.terms, (g, MEAN, 0), combined, 0) * load(work.lane_sums, (g, 0))
                shift = residuals * load(free, (strip * WIDTH,)) / if_less(n_cells, 1.0, 1.0, n_cells)
            for g in range(len(work.terms)):
                centre, right_slope, left_slope = shape_of(work.terms, g, combined)
                shape = centre + shift, right_slope, left_slope
                product, twos, count = multiply_terms(values, rows_of(work, g), shape, repeat(1.0), repeat(0.0))
                constant = take(work.terms, (g, CONSTANT, 0), combined, 0)
                power = take(work.terms, (g, POWER, 0), combined, 0)
                accumulate(scores, strip, cluster, count * constant - log_product(product, twos) * power)
            for lane in range(WIDTH):
                combined[lane] += stride


@Step
def score_columns(address: int, parameter: int) -> float:
    group = group_at(address)
    _score_columns(address, partition_at(group.partitions[parameter]).scores, group.strides[parameter])
    return 0.0


@Step
def score_combined(address: int, _: int) -> float:
    _score_columns(address, group_at(address).combined_scores, as_index(1))
    return 0.0
