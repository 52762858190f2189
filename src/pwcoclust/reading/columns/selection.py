"""The one step that chooses the data from a typed table, whatever format it came from."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ...codebook import Codebook, Entry
from ...codebook.text_columns import why_not_answers
from ...utils.limits import check_cells
from ...utils.sparse_frame import SparseFrame
from ..request import Request, listed
from ..table import Table
from .annotations import annotation_columns, count_summaries, is_qualtrics, sums_up, tool_rows
from .described import describe_apart, describe_columns
from .doubts import column_doubts, name_doubts, row_doubts
from .final_entries import data_entries, entries_set_aside, full_codebook
from .given_entries import given_entries
from .long_tables import check_not_long
from .problems import FAMILIES_OF_ANSWERS, infinities, lines_for_stray_words, raise_all, remedy, stray_words, words_of
from .recoding import recode_table
from .roles import Roles, answers_left_out, as_answers, assign_roles
from .value_doubts import constant_columns, constant_doubts, left_out_doubts


class Selection(NamedTuple):
    frame: pd.DataFrame | SparseFrame
    codebook: Codebook
    described: pd.DataFrame


def _is_empty(table: Table, k: int) -> bool:
    return not table.count_words(k) and not table.count_numbers(k)


def _wanted_columns(table: Table, given: dict[int, Entry], request: Request) -> tuple[list[int], dict[int, str]]:
    """All but the skipped columns, known annotations, and the empty margins of a sheet; and why each is left out."""
    settled = {k for k, entry in given.items() if entry.role}
    left_out = {k: "given" for k in settled if given[k].role in ("skip", "describe")}
    left_out |= dict.fromkeys(table.not_data - settled, "declared to be no number")
    names = [] if table.is_matrix else table.column_names or []
    annotations = set() if table.not_data else annotation_columns(names)
    if is_qualtrics(names):  # it also exports the questions that nobody saw
        annotations |= {k for k in range(table.width) if _is_empty(table, k)}
    if annotations := annotations - settled:
        request.notes.append(f"skipped as annotations: column(s) {listed(names[k] for k in sorted(annotations))}")
    left_out |= dict.fromkeys(annotations, "a tool's annotation")
    wanted = [k for k in range(table.width) if k not in left_out]
    for end, side in ((0, "first"), (-1, "last")) if table.free_form else ():
        n_before = len(wanted)
        while wanted and not table.name(k := wanted[end]) and k not in settled and _is_empty(table, k):
            left_out[wanted.pop(end)] = "empty and unnamed"
        if len(wanted) < n_before:
            request.notes.append(f"dropped {n_before - len(wanted)} empty, unnamed {side} column(s)")
    if not wanted:
        raise ValueError("no column is left; see --skip-column and --delimiter")
    return wanted, left_out


def _leading_words(table: Table, wanted: list[int], request: Request) -> int | None:
    """The column in which a row would be called a total. Skipping it in the codebook does not bring that row back."""
    leading = [0] if request.codebook.lines and not request.skip_columns else []
    return next((k for k in (*leading, wanted[0], table.name_column) if k is not None and table.count_words(k)), None)


def _without_summary_rows(table: Table, wanted: list[int], request: Request) -> tuple[Table, bool]:
    """The table less the summaries of tools and its last rows of totals, and whether a tool's were found."""
    if table.row_names is not None and table.has_row_names:
        names = [str(name) for name in table.row_names.tolist()]
    elif (first := _leading_words(table, wanted, request)) is not None:
        names = table.written(first)
    else:
        return table, False
    if tools := tool_rows(names):
        request.notes.append(f"skipped as a tool's summaries: {listed(names[k] for k in tools)}")
        kept = np.delete(np.arange(len(names)), tools)
        table, names = table.take(kept), [names[k] for k in kept]
    count = 0 if table.is_sparse else count_summaries(names)
    # Where names are kept apart, "total" may well be a term. So it may in new rows, if the fitted file had no totals.
    if count and (not table.free_form or request.codebook.layout.get("totals") is False):
        values = table.dense_columns([k for k in wanted if not table.count_words(k)])
        count = count if values.size and sums_up(values[-count], values[:-count].T) else 0
    if count and request.answers and why_not_answers(pd.Series(names)) is None and len(set(names)) < len(names):
        others = [k for k in wanted[1:] if table.count_words(k) > table.count_numbers(k)]
        is_bare = others and not any(table.texts[k].is_word[-count] for k in others)
        count = count if is_bare and names[-count] not in names[:-count] else 0  # else "Average" is an answer here
    request.layout["totals"] = count > 0
    if count:
        request.notes.append(f"skipped as totals: row(s) {listed(table.lines[-count:].tolist())}")
        table = table.take(slice(-count))
    return table, bool(tools) and table.free_form


def _without_total_columns(table: Table, columns: list[int], given: dict[int, Entry], request: Request) -> list[int]:
    """Last columns that are named as totals are dropped only if they really add up."""
    if table.column_names is None or table.is_sparse or table.is_matrix:
        return columns
    names = [table.column_names[k] for k in columns]
    count = count_summaries(names)
    if not count or any(given.get(k, Entry()).role for k in columns[-count:]):
        return columns
    if not sums_up(table.column(columns[-count]), table.dense_columns(columns[:-count])):
        return columns
    request.notes.append(f"skipped as totals: column(s) {listed(names[-count:])}")
    return columns[:-count]


def _no_data_problem(table: Table, roles: Roles, request: Request) -> str:
    if request.answers:
        return "no column holds numbers or answers; each is empty, or holds names, dates or free text"
    problem = "no columns of numbers were found"
    words = [words_of(table, k)[0] for k in roles.texts]
    advice = next((f"for cells such as {word!r}, {remedy(word)}" for word in words if remedy(word)), None)
    if answers_left_out(table, roles, request.cells):
        problem += f", only words such as {words[-1][:40]!r}; answers in words need {FAMILIES_OF_ANSWERS}"
    elif not advice:
        problem += "; see --delimiter, --sheet and --no-index"
    return f"{problem}; {advice}" if advice else problem


def _numbers(table: Table, columns: list[int], request: Request) -> Any:
    """The chosen numbers as float64, with NaN for the missing codes. They stay sparse only if that was asked."""
    values = table.columns(columns)
    if not table.is_sparse:
        return request.cells.blank_codes(values)
    if request.sparse and 0 not in request.cells.missing_numbers:
        values = sparse.csr_array((request.cells.blank_codes(values.data), values.indices, values.indptr), values.shape)
        values.eliminate_zeros()
        return values
    check_cells(values.shape[0] * values.shape[1], "the matrix, with its zeros taken as missing,")
    return request.cells.blank_codes(values.toarray())


def _row_index(table: Table, roles: Roles) -> pd.Index:
    if roles.names is not None:
        return pd.Index(table.written(roles.names))
    if table.row_names is None:
        return pd.RangeIndex(len(table.lines))
    if isinstance(table.row_names, pd.RangeIndex) or table.is_matrix:
        return table.row_names
    return pd.Index([str(name) for name in table.row_names.tolist()])


def _assemble(table: Table, roles: Roles, values: Any, index: pd.Index) -> pd.DataFrame | SparseFrame:
    """Numbers and answers, side by side in the file's order."""
    order = sorted([*roles.numbers, *roles.answers])
    names = pd.RangeIndex(len(order)) if table.column_names is None else pd.Index([table.name(k) for k in order])
    if sparse.issparse(values):
        return SparseFrame(values, index, names)
    if not roles.answers:
        return pd.DataFrame(values, index, names, copy=False)
    columns = dict(zip(roles.numbers, values.T, strict=True)) | roles.answers
    return pd.DataFrame({k: columns[k] for k in order}).set_axis(index).set_axis(names, axis=1)


def _doubts(
    table: Table, roles: Roles, values: Any, index: pd.Index, settled: set[int], request: Request, is_final: bool
) -> Iterator[str]:
    """About the choice of rows and columns. Those whose role the user has `settled` raise none."""
    is_dense = bool(roles.numbers) and not table.is_sparse
    if is_final:
        constant = [roles.numbers[j] for j in constant_columns(values)] if is_dense else []
        yield from constant_doubts(table, [k for k in constant if k not in settled])
        yield from left_out_doubts(table, answers_left_out(table, roles, request.cells), len(roles.numbers))
    if table.is_matrix:
        return
    if is_dense:
        yield from row_doubts(table, values, index)
        yield from column_doubts(table, roles.numbers, values, settled)
    named = sorted({*roles.numbers[:1], *roles.numbers[-1:]}) if table.is_sparse else [*roles.numbers, *roles.answers]
    yield from name_doubts(table, [k for k in named if k not in settled])  # a sparse vocabulary holds every word


def without_skipped_rows(table: Table, request: Request) -> Table:
    if len(request.skip_rows) and not table.free_form:  # text and sheets have lost those rows already
        table = table.take(np.flatnonzero([line not in request.skip_rows for line in table.lines.tolist()]))
    if not len(table.lines) or not table.width:
        raise_all(table.problems or ["no rows and columns of numbers were found"])
    return table


def select_data(table: Table, request: Request, *, keeps_words: bool = False, is_final: bool = True) -> Selection:
    """The matrix in a table, or one error that reports all that is wrong with it.

    A table that is yet to be transposed is not final. Its types are left open, and with `keeps_words` so are the
    words among its numbers.
    """
    of_matrix = request
    if table.about_rows is not None:
        apart = set(table.about_rows.column_names or ())
        describe = [key for key in request.describe if key not in apart]
        of_matrix = replace(request, describe=describe, codebook=request.codebook.without(apart))
    given = given_entries(table, of_matrix)
    table, wordings = recode_table(table, given, request)
    problems = list(table.problems)
    has_roles = any(entry.role in ("data", "name", "skip") for entry in given.values())
    if request.index is None and not has_roles and table.name_column is None and not table.is_sparse:
        aside = {k for k, entry in given.items() if entry.role == "describe"}
        problems += check_not_long(replace(table, not_data=table.not_data | aside), request)
    if named := [k for k, entry in given.items() if entry.role == "name"]:
        table = replace(table, name_column=named[0])
    elif table.name_column in given and given[table.name_column].role:
        table = replace(table, name_column=None)

    wanted, left_out = _wanted_columns(table, given, request)
    table, has_tool_rows = (table, False) if table.is_matrix else _without_summary_rows(table, wanted, request)
    if not len(table.lines):
        raise ValueError("it holds only a tool's summaries")
    roles = assign_roles(table, wanted, has_tool_rows if request.index is None else request.index, given, request)
    numbers, roles.numbers = roles.numbers, _without_total_columns(table, roles.numbers, given, request)
    left_out |= dict.fromkeys(numbers[len(roles.numbers) :], "the total of the other columns")
    if keeps_words:
        roles.answers |= {k: as_answers(table, k, request.cells) for k in roles.broken}
        roles.broken = []

    values = _numbers(table, roles.numbers, request)
    problems += stray_words(table, roles.broken, wanted[0]) + infinities(table, roles.numbers, values)
    if not (roles.numbers or roles.answers or roles.broken):
        raise_all([*problems, _no_data_problem(table, roles, request)])
    index = _row_index(table, roles)
    frame = _assemble(table, roles, values, index)
    entries = entries_set_aside(table, roles, left_out, given)
    if is_final and frame.shape[1]:
        of_data, type_problems = data_entries(frame, table, roles, given, wordings, request)
        entries, problems = entries | of_data, problems + type_problems
    raise_all(problems, lines_for_stray_words(table, roles.broken) if roles.broken and is_final else "")

    if not request.codebook.of_model:
        settled = {k for k, entry in given.items() if entry.role}
        for sentence in _doubts(table, roles, values, index, settled, request, is_final):
            request.doubt(sentence)
    described, of_described = describe_columns(table, given, request)
    described_apart, others = describe_apart(table, request)
    if described or described_apart:
        request.notes.append(f"kept out of the fit, to describe the rows: {listed([*described, *described_apart], 8)}")
    codebook = replace(full_codebook(table, entries | of_described, given, request), others=others)
    return Selection(frame, codebook, pd.DataFrame(described | described_apart, index))
