"""Read a matrix from a file as people save it, and say how it was read.

Each of the `formats` yields a typed `Table`, and `text` finds the table in delimited text and in sheets. `columns`
then chooses the data from it, by the flags, the user's codebook, what the file declares and our guesses, in that order
of authority. The modules beside these folders serve all three, or read the small files of codebooks and labels.
"""

import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from scipy.sparse import csr_array

from ..codebook import Codebook
from ..codebook.entries import text_of
from ..utils.sparse_frame import SparseFrame
from .cells import Cells
from .codebook_file import read_codebook
from .columns.reshaping import select_matrix
from .formats import read_table
from .formats.tenx import find_matrix
from .instructions import Instructions
from .request import Request


class _FrameAndNotes(NamedTuple):
    frame: Any  # a DataFrame, or with sparse=True a SparseFrame
    notes: list[str]  # every decision taken, with the option that overrides it


class Reading(_FrameAndNotes):
    """What `read_matrix` returns. It unpacks as the frame and the notes, and has the rest as attributes."""

    doubts: list[str]
    described: pd.DataFrame
    _codebook: Codebook

    @cached_property
    def codebook(self) -> pd.DataFrame:
        return self._codebook.to_table()

    def with_frame(self, frame: Any) -> "Reading":
        changed = Reading(frame, self.notes)
        vars(changed).update(vars(self))
        return changed


def _as_texts(keys: Iterable[Any] | str | float) -> list[str]:
    return list(map(text_of, [keys] if isinstance(keys, str | int | float) else keys))


def read_matrix(
    path: str | os.PathLike[str],
    *,
    header: bool | None = None,
    index: bool | None = None,
    sheet: str | int | None = None,
    missing: Iterable[str | float] = (),
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_rows: Collection[int] = (),
    skip_columns: Iterable[str | int] = (),
    transpose: bool = False,
    long: Sequence[str | int] | None = None,
    sparse: bool = False,
    answers: bool = False,
    keep_columns: Collection[str] = (),
    codebook: str | os.PathLike[str] | pd.DataFrame | Instructions | None = None,
    describe: Iterable[str | int] = (),
) -> Reading:
    """Read the matrix in a file, and report every decision that was taken.

    The format is recognised by the file's content, which may be compressed. An option left at None is detected.

    Parameters
    ----------
    path : str or path-like
        The file, or a 10x Genomics folder.
    header : bool or None, default=None
        Whether the first row of a text file or a sheet holds the names of the columns.
    index : bool or None, default=None
        Whether the first column holds the names of the rows. With False, no numeric column is taken for identifiers.
    sheet : str, int or None, default=None
        The sheet, object, variable or layer to read, by name or by number from 1. The default is the largest, or
        ``X`` in an h5ad file.
    missing : iterable of str or float, default=()
        Codes for missing cells, in addition to the empty cell, ``NA``, ``NaN``, ``?`` and the like.
    delimiter : str or None, default=None
        The character between the fields of a text file, or ``"tab"`` or ``"whitespace"``.
    decimal : {".", ","} or None, default=None
        The decimal mark.
    encoding : str or None, default=None
        The encoding of the text in a file, such as ``"cp1251"``.
    skip_rows : collection of int, default=()
        The rows to leave out, numbered from 1 as they stand in the file.
    skip_columns : iterable of str or int, default=()
        The columns to leave out, by name or by number from 1.
    transpose : bool, default=False
        Whether to swap rows and columns after reading.
    long : sequence of three str or int, or None, default=None
        The columns that give the row, the column and the value in a table with one cell a line.
    sparse : bool, default=False
        Whether to return a ``SparseFrame``. A sparse file is then never made dense, and the absent pairs of a long
        table are zeros instead of missing cells.
    answers : bool, default=False
        Whether to keep columns of words as answers. Free text, dates and identifiers are still left out.
    keep_columns : collection of str, default=()
        Names of columns that are data, even if they look like identifiers, annotations or, with `answers`, free text.
    codebook : str, path-like, DataFrame or None, default=None
        A table that says how some or all of the columns are read, with the fields ``column``, ``role``, ``type``,
        ``levels``, ``missing``, ``recode`` and ``label``. The other arguments overrule it. A fitted model's
        ``codebook_`` may be given instead, to read new rows as the fitted ones were read.
    describe : iterable of str or int, default=()
        Columns to keep out of the matrix and to return as `described`, by name or by number from 1. In an h5ad file
        they may be columns of ``obs``.

    Returns
    -------
    frame : pandas.DataFrame or SparseFrame
        The matrix as floats, with NaN in missing cells. Answers are strings, or categoricals if the file declares
        their levels; these are ordered only if the file or the codebook states an order. The frame carries its
        codebook in ``attrs``, from which an estimator takes it.
    notes : list of str
        Each decision that was taken, with the command's flag that overrules it.
    codebook : pandas.DataFrame
        How each column was read, and why, as text. The result unpacks as ``frame, notes``, so this and the next two
        are reached by name.
    doubts : list of str
        Those notes that deserve a look, each with its remedy.
    described : pandas.DataFrame
        The columns whose role is ``describe``, as numbers or categoricals, with the frame's rows.

    Raises
    ------
    ValueError
        If the file cannot be read as a matrix. The message lists the problems, each with its place.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from pwcoclust import read_matrix
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "survey.csv")
    ...     _ = path.write_text("name;height;smokes\\nAnn;1,62;no\\nBo;1,80;yes\\nCy;NA;no\\n")
    ...     frame, notes = read_matrix(path)
    ...     with_answers = read_matrix(path, answers=True).frame
    >>> frame["height"].to_dict()
    {'Ann': 1.62, 'Bo': 1.8, 'Cy': nan}
    >>> notes[-1]
    "column 3 ('smokes') holds text and is not used as data"
    >>> with_answers["smokes"].tolist()
    ['no', 'yes', 'no']
    """
    if not isinstance(skip_rows, Collection) or isinstance(skip_rows, str):
        raise ValueError(f"skip_rows must be a list or range of row numbers, not {skip_rows!r}")
    if long is not None and (isinstance(long, str) or len(long) != 3):
        raise ValueError(f"long must name three columns, as in ('user', 'item', 'rating'), not {long!r}")
    if sparse and answers:
        raise ValueError("sparse and answers cannot both be true, since a sparse matrix holds only numbers")
    instructions = codebook if isinstance(codebook, Instructions) else read_codebook(codebook, encoding)
    codes = tuple(dict.fromkeys(_as_texts(missing)))
    request = Request(
        path=Path(path),
        cells=Cells(codes, decimal, instructions.layout.get("decimal")),
        header=header,
        index=index,
        sheet=sheet,
        delimiter=delimiter,
        encoding=encoding,
        skip_rows=skip_rows,
        skip_columns=_as_texts(skip_columns),
        long=[str(key) for key in long or ()],
        sparse=sparse,
        answers=answers,
        keep_columns=frozenset([keep_columns] if isinstance(keep_columns, str) else keep_columns),
        missing=codes,
        transpose=transpose,
        describe=_as_texts(describe),
        codebook=instructions,
    )
    if instructions.lines:
        request.notes.append(f"followed {len(instructions.lines):,} line(s) of {instructions.source}")
    try:
        if request.path.is_dir():
            request = replace(request, path=find_matrix(request))
        frame, found, described = select_matrix(read_table(request), request)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    if sparse and isinstance(frame, pd.DataFrame):
        frame = SparseFrame(csr_array(frame.to_numpy()), frame.index, frame.columns)
    request.layout.update(decimal=request.cells.decimal, given_encoding=encoding, missing=codes)
    found = replace(found, layout=request.layout)
    frame.attrs["codebook"] = found.to_text()
    reading = Reading(frame, request.notes)
    reading.doubts, reading.described, reading._codebook = request.doubts, described, found  # noqa: SLF001
    return reading
