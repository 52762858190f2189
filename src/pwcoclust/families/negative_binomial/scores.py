"""The negative binomial's log-likelihoods of rows and columns, with lanes along the clusters that they might join.

With k = exposure * K_PER_EXPOSURE, a cell has
log P(x) = exposure * ZERO_PER_EXPOSURE + x * PER_COUNT + log(Gamma(x + k) / Gamma(k)) - log x!.
For a small whole x the ratio of gammas is k (k + 1) ... (k + x - 1). Those factors are multiplied over a whole row or
column, so that one logarithm serves them all. Most stored cells are ones, whose log probability is a term of the block,
PER_ONE, plus the log of the exposure. That is the same in every cluster, and is added in Python.

A row or a column with gaps has another effect in each cluster: its total, over what the cluster expects of its observed
cells at an effect of 1.
"""

import math

import numpy as np

from ...core.arrays import clear
from ...core.elementary import log, log_product
from ...core.jit import Step, as_index, compiled, inlined, kernel
from ...core.lanes import LINE, WIDTH, exponent, if_less, load_like, mantissa, repeat, repeat_narrow, store
from ...core.structs import Lines, group_at, partition_at

RATE, DISPERSION = 0, 1
K_PER_EXPOSURE, PER_COUNT, PER_ONE, ZERO_PER_EXPOSURE, MEAN_PER_EXPOSURE, N_TERMS = range(6)

LONGEST_PRODUCT = 12  # up to this count, multiplying out is quicker than Stirling's series
_SAFE_FACTORS = 8  # the product is renormalised once it has this many factors, well before it could overflow
_SHIFT = 6  # Stirling's series is accurate to 1e-11 from this argument on
_TINY = 1e-30


@inlined
def _rank(x: float) -> int:
    """0 for a one, and so on up to the longest product. All other values come last."""
    return int(x) - 1 if x <= LONGEST_PRODUCT and x == math.floor(x) else LONGEST_PRODUCT


@kernel
def sort_by_count(lines: Lines, ordered: Lines, places: np.ndarray) -> None:
    """Copy each line with its ones first, then its twos and so on, so that the loops' branches are predictable."""
    for line in range(len(lines.starts) - 1):
        clear(places)
        for stored in range(lines.starts[line], lines.starts[line + 1]):
            places[_rank(lines.values[stored])] += 1
        start = lines.starts[line]
        for rank in range(len(places)):
            start, places[rank] = start + places[rank], start
        for stored in range(lines.starts[line], lines.starts[line + 1]):
            rank = _rank(lines.values[stored])
            ordered.indices[places[rank]], ordered.values[places[rank]] = lines.indices[stored], lines.values[stored]
            places[rank] += 1


@Step
def derive(address: int, _: int) -> float:
    """Fill the first workspace: (term, combined cluster, row cluster). The padding repeats the last row cluster."""
    blocks = group_at(address).blocks
    terms, n_row_clusters = blocks.workspaces[0], blocks.parameters.shape[1]
    for combined in range(len(blocks.clusters)):
        for g in range(n_row_clusters):
            dispersion = blocks.parameters[DISPERSION, g, blocks.clusters[combined, DISPERSION]]
            rate = blocks.parameters[RATE, g, blocks.clusters[combined, RATE]]
            k = rate / (dispersion - 1)
            terms[MEAN_PER_EXPOSURE, combined, g] = rate
            terms[K_PER_EXPOSURE, combined, g] = k
            terms[PER_COUNT, combined, g] = math.log1p(-1 / dispersion)
            terms[PER_ONE, combined, g] = math.log(k) + terms[PER_COUNT, combined, g]
            terms[ZERO_PER_EXPOSURE, combined, g] = -k * math.log(dispersion)
        for g in range(n_row_clusters, terms.shape[2]):
            for term in (K_PER_EXPOSURE, MEAN_PER_EXPOSURE):
                terms[term, combined, g] = terms[term, combined, n_row_clusters - 1]
    return 0.0


@inlined
def _stirling(z: float) -> float:
    """log Gamma(z) for lanes, less the constant log(2 pi) / 2."""
    inverse = 1.0 / z
    square = inverse * inverse
    series = 1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680 - square * (1 / 1188))))
    return (z - 0.5) * log(z) - z + series * inverse


@compiled
def _score_line(
    lines: Lines,
    line: int,
    effect: float,
    effects: np.ndarray,
    labels: np.ndarray,
    terms: np.ndarray,
    first: int,
    zero: float,
    result: np.ndarray,
) -> None:
    """What the stored cells of one row or column add to its score in a cluster for each lane, from `first` on.

    `effects` and `labels` belong to the members that the line crosses, and `terms` is (term, their label, cluster).
    """
    score, start, end = zero, lines.starts[line], lines.starts[line + 1]
    while start < end and lines.values[np.uintp(start)] == 1:
        score += load_like(zero, terms, (PER_ONE, np.uintp(labels[np.uintp(lines.indices[np.uintp(start)])]), first))
        start += 1
    if start == end:
        store(result, (0,), score)
        return
    product, twos, n_factors = zero + 1.0, zero, 0
    for stored in range(np.uintp(start), np.uintp(end)):
        crossed, x = np.uintp(lines.indices[stored]), lines.values[stored]
        label, exposure = np.uintp(labels[crossed]), effect * effects[crossed]
        if x != x:  # the caller counts every cell as a zero, so a missing one is taken out again
            score -= exposure * load_like(zero, terms, (ZERO_PER_EXPOSURE, label, first))
            continue
        score += x * load_like(zero, terms, (PER_COUNT, label, first))
        k = exposure * load_like(zero, terms, (K_PER_EXPOSURE, label, first))
        product *= k
        if x <= LONGEST_PRODUCT and x == int(x):
            for step in range(1, int(x)):
                product *= k + step
            n_factors += int(x)
        else:
            divisor = k + x
            for step in range(1, _SHIFT):
                product *= k + step
                divisor *= k + (x + step)
            product /= divisor
            score += _stirling(k + (x + _SHIFT)) - _stirling(k + _SHIFT)
            n_factors = _SAFE_FACTORS
        if n_factors >= _SAFE_FACTORS:
            product, twos, n_factors = mantissa(product), twos + exponent(product), 0
    store(result, (0,), score + log_product(product, twos))


@inlined
def _score_whole_line(
    lines: Lines,
    line: int,
    effect: float,
    free: np.ndarray,
    effects: np.ndarray,
    labels: np.ndarray,
    terms: np.ndarray,
    first: int,
    zero: float,
    per_effect: tuple[float, float],
    result: np.ndarray,
) -> None:
    """As `_score_line`, with the zeros. `per_effect` has the score of a line of zeros, and a line's expected total."""
    all_zeros, expected = per_effect
    if len(free) == 0 or free[line] == 0 or effect == 0:
        _score_line(lines, line, effect, effects, labels, terms, first, zero, result)
        store(result, (0,), load_like(zero, result, (0,)) + effect * all_zeros)
        return
    total = n_ones = 0.0
    for stored in range(np.uintp(lines.starts[line]), np.uintp(lines.starts[line + 1])):
        crossed, x = np.uintp(lines.indices[stored]), lines.values[stored]
        if x == x:
            total, n_ones = total + x, n_ones + (x == 1)
        else:
            expected -= effects[crossed] * load_like(zero, terms, (MEAN_PER_EXPOSURE, np.uintp(labels[crossed]), first))
    own_effects = max(total, _TINY) / if_less(_TINY, expected, expected, _TINY)
    _score_line(lines, line, own_effects, effects, labels, terms, first, zero, result)
    store(result, (0,), load_like(zero, result, (0,)) + own_effects * all_zeros + n_ones * log(own_effects / effect))


@inlined
def _add_row_scores(address: int, zero: float, n_lanes: int) -> None:
    """With as many clusters at a time as `zero` has lanes."""
    group = group_at(address)
    cells, terms, scores, labels = group.cells, group.blocks.workspaces[0], group.rows.scores, group.combined_labels
    widths, result, lines, free = group.sums.column_exposures, group.scratch_reals, cells.sparse_rows, cells.free_rows
    for first in range(0, scores.shape[1], n_lanes):
        all_zeros = expected = zero
        for combined in range(len(widths)):
            all_zeros += widths[combined] * load_like(zero, terms, (ZERO_PER_EXPOSURE, combined, first))
            expected += widths[combined] * load_like(zero, terms, (MEAN_PER_EXPOSURE, combined, first))
        for i in range(cells.n_rows):
            effect, per_effect = cells.row_effects[i], (all_zeros, expected)
            _score_whole_line(
                lines, i, effect, free, cells.column_effects, labels, terms, first, zero, per_effect, result
            )
            for g in range(first, min(first + n_lanes, scores.shape[1])):
                scores[i // WIDTH, g, i % WIDTH] += result[g - first]


@Step
def score_rows(address: int, n_earlier_groups: int) -> float:
    group = group_at(address)
    widths, scores = group.sums.column_exposures, group.rows.scores
    clear(widths)
    for j in range(group.cells.n_columns):
        widths[group.combined_labels[j]] += group.cells.column_effects[j]
    if n_earlier_groups == 0:
        clear(scores)
    if scores.shape[1] <= LINE:
        _add_row_scores(address, repeat_narrow(0.0), LINE)
    else:
        _add_row_scores(address, repeat(0.0), WIDTH)
    return 0.0


@inlined
def _fill_column_scores(address: int, scores: np.ndarray, stride: int, room: int, zero: float, n_lanes: int) -> None:
    """From the terms as `_score_columns` lays them out, with as many clusters at a time as `zero` has lanes."""
    group = group_at(address)
    cells, terms, result = group.cells, group.blocks.workspaces[1], group.scratch_reals
    n_clusters, n_row_clusters = scores.shape[1], len(group.rows.sizes)
    lines, free, labels = cells.sparse_columns, cells.free_columns, group.rows.labels
    for j in range(cells.n_columns):
        combined, effect = group.combined_labels[j], cells.column_effects[j]
        start = room * (combined % stride + stride * (combined // (stride * n_clusters)))
        for first in range(0, n_clusters, n_lanes):
            place = start + first
            per_effect = (
                load_like(zero, terms, (ZERO_PER_EXPOSURE, n_row_clusters, place)),
                load_like(zero, terms, (MEAN_PER_EXPOSURE, n_row_clusters, place)),
            )
            _score_whole_line(lines, j, effect, free, cells.row_effects, labels, terms, place, zero, per_effect, result)
            for cluster in range(first, min(first + n_lanes, n_clusters)):
                scores[j // WIDTH, cluster, j % WIDTH] = result[cluster - first]


@compiled
def _score_columns(address: int, scores: np.ndarray, stride: int) -> None:
    """Score each column in the combined clusters that it reaches by changing its label of this stride."""
    group = group_at(address)
    by_row_cluster, terms = group.blocks.workspaces[0], group.blocks.workspaces[1]
    n_clusters, n_row_clusters = scores.shape[1], len(group.rows.sizes)
    room = -(-n_clusters // WIDTH) * WIDTH

    # Lay the terms out so that the clusters among which a column chooses are adjacent. One further row of `terms`
    # holds their sums over a whole column, for each unit of its effect.
    for other in range(len(group.blocks.clusters) // n_clusters):
        for place in range(room):
            cluster = min(place, n_clusters - 1)
            combined = other % stride + stride * (cluster + n_clusters * (other // stride))
            for term in range(N_TERMS):
                whole = 0.0
                for g in range(n_row_clusters):
                    whole += group.sums.row_exposures[g] * by_row_cluster[term, combined, g]
                    terms[term, g, other * room + place] = by_row_cluster[term, combined, g]
                terms[term, n_row_clusters, other * room + place] = whole

    clear(scores)  # the padding holds another partition's scores
    if n_clusters <= LINE:
        _fill_column_scores(address, scores, stride, room, repeat_narrow(0.0), LINE)
    else:
        _fill_column_scores(address, scores, stride, room, repeat(0.0), WIDTH)


@Step
def score_columns(address: int, parameter: int) -> float:
    group = group_at(address)
    _score_columns(address, partition_at(group.partitions[parameter]).scores, group.strides[parameter])
    return 0.0


@Step
def score_combined(address: int, _: int) -> float:
    _score_columns(address, group_at(address).combined_scores, as_index(1))
    return 0.0
