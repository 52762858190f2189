"""The engine, first half: keep the sums of a family's statistics by row, by column and by block.

A family gives `statistics(x)`, which returns a tuple: the Gaussian's is `(x, x * x)`. The factories here compile that
function into the loops that read a dense or a sparse matrix. Answers have an indicator for each level as their
statistics, of which all but one are zero, and so they have loops of their own.
"""

from typing import Any

import numpy as np

from .arrays import clear, without_padding
from .jit import Step, inlined, spreads
from .labels import list_changes
from .lanes import LINE, WIDTH, add_to, if_less, load, prefetch, repeat, store, take, total
from .structs import EXPOSURE, UNASSIGNED, Cells, Lines, Sums, group_at
from .team import spread, unpacked

_TILE = 16  # strips of columns whose weights and sums fit the cache together

# Moving a sparse column touches two sums of each of its rows, all over memory. If columns with more than this share of
# the stored cells have moved, one pass in the order of the rows is quicker.
_MOST_MOVED = 0.25


@inlined
def _renew_exposures(address: int) -> None:
    """The exposure of each column in each row cluster: that of all its cells, less that of the missing ones."""
    group = group_at(address)
    sums, column_effects = group.sums, group.cells.column_effects
    for g in range(len(sums.row_exposures)):
        for j in range(0, len(column_effects), WIDTH):
            exposure = sums.row_exposures[g] * load(column_effects, (j,))
            if group.cells.has_missing:
                exposure -= load(sums.missing_by_column, (g, j))
            store(sums.by_column, (EXPOSURE, g, j), exposure)


@inlined
def _transfer(array: np.ndarray, before: int, after: int, place: int, amount: float) -> None:
    """Move lanes of a statistic from one row of an array to another. Before the first labels there is none to leave."""
    if before != after:
        if before != UNASSIGNED:
            add_to(array, (before, place), -1.0 * amount)
        add_to(array, (after, place), amount)


@inlined
def _slots(slots: np.ndarray, before: int, after: int, statistic: int) -> tuple[int, int]:
    """Where a row's sums keep a statistic of these two combined clusters."""
    return UNASSIGNED if before == UNASSIGNED else slots[np.uintp(before), statistic], slots[np.uintp(after), statistic]


@inlined
def _count_row(exposures: np.ndarray, counted: np.ndarray, i: int, label: int, effect: float) -> None:
    """Note that the columns' sums now have row i in this cluster."""
    if counted[i] != UNASSIGNED:
        exposures[counted[i]] -= effect
    exposures[label] += effect
    counted[i] = label


@inlined
def _count_columns(labels: np.ndarray, effects: np.ndarray, counted: np.ndarray, exposures: np.ndarray) -> None:
    """Note that the rows' sums now reflect these combined labels."""
    clear(exposures)
    for j in range(len(counted)):
        counted[j] = labels[j]
        exposures[labels[j]] += effects[j]


@inlined
def _load_row(values: np.ndarray, i: int, j: int, room: np.ndarray) -> float:
    """The `WIDTH` cells of row i from column j on, with NaN past the row's end."""
    n, p = values.shape
    if j + WIDTH <= p:
        return load(values, (i, j))
    if i * p + j + WIDTH <= n * p:  # reading on into the next rows is safe
        return without_padding(load(values, (i, j)), j, p, np.nan)
    for lane in range(WIDTH):
        room[lane] = values[i, j + lane] if j + lane < p else np.nan
    return load(room, (0,))


def dense_steps(statistics: Any) -> tuple[Step, Step]:
    """The steps `follow_rows` and `follow_columns` for a dense matrix. `statistics` gets lanes of cells.

    Lanes that may have gaps or padding are loaded again for each statistic, since cells, statistics and a mask do not
    all fit the registers of AVX2.
    """

    def follow_dense_rows(address: int, _: int) -> float:
        group = group_at(address)
        cells, sums, labels, moved = group.cells, group.sums, group.rows.labels, group.scratch_integers
        n_moved = list_changes(sums.counted_rows, labels, cells.n_rows, moved)
        n_statistics = len(statistics(repeat(1.0)))  # a constant, so that the loops over them are unrolled
        for index in range(n_moved):
            i, upcoming = moved[index], moved[min(index + 2, n_moved - 1)]
            before, after, effect = sums.counted_rows[i], labels[i], cells.row_effects[i]
            for j in range(0, cells.n_columns, WIDTH):
                prefetch(cells.values, (upcoming, j))  # the rows that moved lie far apart
                if not cells.has_missing and j + WIDTH <= cells.n_columns:
                    values = statistics((load(cells.values, (i, j)) - cells.centre) * cells.inverse_scale)
                    for k in range(n_statistics):
                        _transfer(sums.by_column[1 + k], before, after, j, values[k])
                    continue
                for k in range(n_statistics):
                    x = _load_row(cells.values, i, j, group.scratch_reals)
                    amount = if_less(x, np.inf, statistics((x - cells.centre) * cells.inverse_scale)[k], 0.0)
                    _transfer(sums.by_column[1 + k], before, after, j, amount)
                if cells.has_missing:
                    x = _load_row(cells.values, i, j, group.scratch_reals)
                    amount = if_less(x, np.inf, 0.0, effect * load(cells.column_effects, (j,)))
                    _transfer(sums.missing_by_column, before, after, j, amount)
            _count_row(sums.row_exposures, sums.counted_rows, i, after, effect)
        _renew_exposures(address)
        return 0.0

    def follow_dense_columns(address: int, _: int) -> float:
        group = group_at(address)
        cells, sums, labels = group.cells, group.sums, group.combined_labels
        offsets, moved = group.scratch_integers[:WIDTH], group.scratch_integers[WIDTH:]
        n_moved = list_changes(sums.counted_columns, labels, cells.n_columns, moved)
        n_statistics = len(statistics(repeat(1.0)))
        if n_moved == 0:
            return 0.0
        for strip in range(len(sums.by_row)):
            by_row, first_row = sums.by_row[strip], strip * WIDTH
            for lane in range(WIDTH):  # the padding repeats the last row
                offsets[lane] = min(lane, cells.n_rows - 1 - first_row) * cells.n_columns
            for index in range(n_moved):
                j = np.uintp(moved[index])
                if len(cells.row_strips) > 0:
                    prefetch(cells.row_strips, (strip + 1, j, 0))
                    column = cells.row_strips[strip, j]
                else:
                    prefetch(cells.values, (first_row + WIDTH, index * WIDTH))  # a part of the next strip's rows
                    column = group.scratch_reals
                    store(column, (0,), take(cells.values, (first_row, j), offsets, 0))
                if not cells.has_missing and first_row + WIDTH <= cells.n_rows:
                    values = statistics((load(column, (0,)) - cells.centre) * cells.inverse_scale)
                    for k in range(n_statistics):
                        before, after = _slots(sums.slots, sums.counted_columns[j], labels[j], 1 + k)
                        _transfer(by_row, before, after, 0, values[k])
                    continue
                for k in range(n_statistics):
                    before, after = _slots(sums.slots, sums.counted_columns[j], labels[j], 1 + k)
                    x = load(column, (0,))
                    amount = if_less(x, np.inf, statistics((x - cells.centre) * cells.inverse_scale)[k], 0.0)
                    _transfer(by_row, before, after, 0, amount)
                if cells.has_missing:
                    before, after = _slots(sums.slots, sums.counted_columns[j], labels[j], EXPOSURE)
                    exposures = cells.column_effects[j] * load(cells.row_effects, (first_row,))
                    _transfer(by_row, before, after, 0, if_less(load(column, (0,)), np.inf, 0.0, exposures))
        _count_columns(labels, cells.column_effects, sums.counted_columns, sums.column_exposures)
        return 0.0

    return Step(follow_dense_rows, statistics), Step(follow_dense_columns, statistics)


@Step
def follow_rows_of_levels(address: int, _: int) -> float:
    group = group_at(address)
    cells, sums, labels, moved = group.cells, group.sums, group.rows.labels, group.scratch_integers
    n_moved = list_changes(sums.counted_rows, labels, cells.n_rows, moved)
    for index in range(n_moved):
        i = moved[index]
        prefetch(cells.values, (moved[min(index + 2, n_moved - 1)], 0))
        row, before, after = cells.values[i], np.uintp(max(sums.counted_rows[i], 0)), np.uintp(labels[i])
        removed = 0.0 if sums.counted_rows[i] == UNASSIGNED else 1.0
        for j in range(len(row)):
            counts = sums.by_column[np.uintp(1 + int(row[j]))] if row[j] == row[j] else sums.missing_by_column
            counts[before, j] -= removed
            counts[after, j] += 1.0
        _count_row(sums.row_exposures, sums.counted_rows, i, labels[i], 1.0)
    _renew_exposures(address)
    return 0.0


@Step
def follow_columns_of_levels(address: int, _: int) -> float:
    group = group_at(address)
    cells, sums, labels, moved = group.cells, group.sums, group.combined_labels, group.scratch_integers
    n_moved = list_changes(sums.counted_columns, labels, cells.n_columns, moved)
    if n_moved == 0:
        return 0.0
    for strip in range(len(sums.by_row)):
        by_row, rows = sums.by_row[strip], cells.values[strip * WIDTH : (strip + 1) * WIDTH]
        for index in range(n_moved):
            j = np.uintp(moved[index])
            before, after = sums.slots[max(sums.counted_columns[j], 0)], sums.slots[labels[j]]
            removed = 0.0 if sums.counted_columns[j] == UNASSIGNED else 1.0
            for lane in range(len(rows)):
                x = rows[lane, j]
                statistic = np.uintp(1 + int(x) if x == x else EXPOSURE)
                by_row[np.uintp(before[statistic]), lane] -= removed
                by_row[np.uintp(after[statistic]), lane] += 1.0
    _count_columns(labels, cells.column_effects, sums.counted_columns, sums.column_exposures)
    return 0.0


@inlined
def _n_stored(lines: Lines, members: np.ndarray) -> int:
    count = 0
    for index in range(len(members)):
        count += lines.starts[members[index] + 1] - lines.starts[members[index]]
    return count


@inlined
def _first_from(indices: np.ndarray, start: int, end: int, least: int) -> int:
    """The first place in a sorted range of the indices that holds at least this one."""
    while least > 0 and start < end:
        middle = (start + end) // 2
        below = indices[np.uintp(middle)] < least
        start, end = middle + 1 if below else start, end if below else middle
    return start


def sparse_steps(statistics: Any) -> tuple[Step, Step]:
    """The same steps for a sparse matrix. Only stored cells are read, so the statistics of a zero must be zero."""

    @inlined
    def add_to_row(
        cells: Cells, sums: Sums, i: np.uintp, j: np.uintp, x: float, combined: np.uintp, sign: float
    ) -> None:
        strip, lane = i // np.uintp(WIDTH), i % np.uintp(WIDTH)
        if x == x:
            values = statistics(x)
            for k in range(len(values)):
                sums.by_row[strip, np.uintp(sums.slots[combined, 1 + k]), lane] += sign * values[k]
        else:
            exposure = cells.row_effects[i] * cells.column_effects[j]
            sums.by_row[strip, sums.slots[combined, EXPOSURE], lane] += sign * exposure

    def follow_sparse_rows(address: int, _: int) -> float:
        group = group_at(address)
        cells, sums, labels, moved = group.cells, group.sums, group.rows.labels, group.scratch_integers
        lines = cells.sparse_rows
        for index in range(list_changes(sums.counted_rows, labels, cells.n_rows, moved)):
            i = moved[index]
            for sign, g in ((-1.0, sums.counted_rows[i]), (1.0, labels[i])):
                if g == UNASSIGNED:
                    continue
                cluster, effect = np.uintp(g), sign * cells.row_effects[i]
                for stored in range(np.uintp(lines.starts[i]), np.uintp(lines.starts[i + 1])):
                    j, x = np.uintp(lines.indices[stored]), lines.values[stored]
                    if x == x:
                        values = statistics(x)
                        for k in range(len(values)):
                            sums.by_column[1 + k, cluster, j] += sign * values[k]
                    else:
                        sums.missing_by_column[cluster, j] += effect * cells.column_effects[j]
            _count_row(sums.row_exposures, sums.counted_rows, i, labels[i], cells.row_effects[i])
        _renew_exposures(address)
        return 0.0

    def move_sparse_columns(address: int, part: int) -> float:
        """Sum some strips of rows anew, or update their sums for the columns that the scratch array lists."""
        first, last, anew = unpacked(part)
        group = group_at(address)
        cells, sums, labels = group.cells, group.sums, group.combined_labels
        first_row, last_row = first * WIDTH, min(last * WIDTH, cells.n_rows)
        if anew:
            lines = cells.sparse_rows
            clear(sums.by_row[first:last])
            for row in range(first_row, last_row):
                for stored in range(np.uintp(lines.starts[row]), np.uintp(lines.starts[row + 1])):
                    i, j = np.uintp(row), np.uintp(lines.indices[stored])
                    add_to_row(cells, sums, i, j, lines.values[stored], np.uintp(labels[j]), 1.0)
            return 0.0
        lines, moved = cells.sparse_columns, group.scratch_integers[1 : 1 + group.scratch_integers[0]]
        for index in range(len(moved)):
            j, upcoming = np.uintp(moved[index]), lines.starts[moved[min(index + 4, len(moved) - 1)]]
            prefetch(lines.indices, (upcoming,))
            prefetch(lines.values, (upcoming,))
            before, after, end = sums.counted_columns[j], np.uintp(labels[j]), lines.starts[j + np.uintp(1)]
            for stored in range(np.uintp(_first_from(lines.indices, lines.starts[j], end, first_row)), np.uintp(end)):
                i, x = np.uintp(lines.indices[stored]), lines.values[stored]
                if i >= last_row:
                    break
                if before != UNASSIGNED:
                    add_to_row(cells, sums, i, j, x, np.uintp(before), -1.0)
                add_to_row(cells, sums, i, j, x, after, 1.0)
        return 0.0

    def follow_sparse_columns(address: int, _: int) -> float:
        group = group_at(address)
        cells, sums, labels, moved = group.cells, group.sums, group.combined_labels, group.scratch_integers[1:]
        group.scratch_integers[0] = n_moved = list_changes(sums.counted_columns, labels, cells.n_columns, moved)
        anew = _n_stored(cells.sparse_columns, moved[:n_moved]) > _MOST_MOVED * len(cells.sparse_columns.values)
        spread(group.board, group.parts.follow_columns, address, len(sums.by_row), int(anew))
        _count_columns(labels, cells.column_effects, sums.counted_columns, sums.column_exposures)
        return 0.0

    follow_columns = Step(follow_sparse_columns, statistics).spreading(Step(move_sparse_columns, statistics))
    return Step(follow_sparse_rows, statistics), follow_columns


@inlined
def _add_to_blocks(address: int, first_pair: int, n_pairs: int) -> None:
    """`n_pairs` is a constant in each call, so that the loop over them is unrolled."""
    group = group_at(address)
    by_block, by_column = group.blocks.sums.flat, group.sums.by_column.flat
    depth, stride = group.blocks.sums.shape[1] * group.blocks.sums.shape[2], group.sums.by_column.shape[2]
    for j in range(group.cells.n_columns):
        place = depth * group.combined_labels[np.uintp(j)] + first_pair
        for k in range(n_pairs):
            by_block[np.uintp(place + k)] += by_column[np.uintp((first_pair + k) * stride + j)]


@Step
def _sum_some_blocks(address: int, part: int) -> float:
    """For a range of pairs of a statistic and a row cluster."""
    first, last, skipped = unpacked(part)
    group = group_at(address)
    offset = skipped * group.blocks.sums.shape[2]
    start, end = offset + first, offset + last
    while end - start >= LINE:  # about as many streams as the CPU follows at once
        _add_to_blocks(address, start, LINE)
        start += LINE
    while end - start >= 2:
        _add_to_blocks(address, start, 2)
        start += 2
    if start < end:
        _add_to_blocks(address, start, 1)
    return 0.0


@spreads(_sum_some_blocks)
def sum_blocks(address: int, _: int) -> float:
    """Add each column's sums to those of its combined cluster. Without gaps, a block's exposure is a product."""
    group = group_at(address)
    by_block, complete, widths = group.blocks.sums, int(not group.cells.has_missing), group.scratch_reals
    clear(by_block)
    spread(group.board, group.parts.sum_blocks, address, (by_block.shape[1] - complete) * by_block.shape[2], complete)
    if complete:
        clear(widths[: len(by_block)])
        for j in range(group.cells.n_columns):
            widths[np.uintp(group.combined_labels[j])] += group.cells.column_effects[j]
        for combined in range(len(by_block)):
            for g in range(by_block.shape[2]):
                by_block[combined, EXPOSURE, g] = widths[combined] * group.sums.row_exposures[g]
    return 0.0


@Step
def weigh_blocks(address: int, _: int) -> float:
    """Share each column's sums among the combined clusters, by the weights in `combined_scores`."""
    group = group_at(address)
    weights, by_block, by_column = group.combined_scores, group.blocks.sums, group.sums.by_column
    clear(by_block)
    for first in range(0, len(weights), _TILE):
        for combined in range(len(by_block)):
            for statistic in range(by_block.shape[1]):
                for g in range(by_block.shape[2]):
                    part = repeat(0.0)
                    for strip in range(first, min(first + _TILE, len(weights))):
                        part += load(weights, (strip, combined, 0)) * load(by_column, (statistic, g, strip * WIDTH))
                    by_block[combined, statistic, g] += total(part)
    return 0.0
