"""Formats that hold one table of typed columns: Parquet, SPSS and Stata."""

import codecs
import warnings
from collections.abc import Iterable
from typing import IO, Any

import numpy as np
import pandas as pd

from ...utils.limits import check_cells
from ..request import Request
from ..table import Declared, Table, from_frame
from ..unpacking import check_bytes, head, library

_STATA_MISSING = 2_147_483_621  # labels of this code and above belong to the missing values ., .a, .b and so on


def read_parquet(file: IO[bytes], request: Request) -> Table:
    table = library("pyarrow.parquet").ParquetFile(file)
    check_cells(table.metadata.num_rows * table.metadata.num_columns, "the table")
    request.notes.append("a Parquet file")
    return from_frame(table.read(use_threads=False, use_pandas_metadata=True).to_pandas(use_threads=False), request)


def declare(
    table: Table, k: int, labels: dict[Any, str], missing: Iterable[tuple[Any, ...]], measure: str = ""
) -> None:
    """Note what the file says of a column. `missing` has the least and the greatest code of each range."""
    is_text = k in table.texts
    if is_text and table.texts[k].cells.dtype.kind in "mM":
        return
    labels = {code: label.strip() for code, label in labels.items() if code == code and label and label.strip()}
    labels = {code if is_text else float(code): label for code, label in labels.items()}
    codes = set()
    for low, high in missing:
        if low == high:
            codes.add(low if is_text else float(low))
        elif not is_text:
            known = np.append(table.column(k), list(labels))
            codes |= set(known[(low <= known) & (known <= high)].tolist())
    if labels or codes or measure:
        table.declared[k] = Declared(labels, tuple(sorted(codes)), measure)


def _codec(request: Request) -> str | None:
    try:
        return request.text_encoding and codecs.lookup(request.text_encoding).name
    except LookupError:
        raise ValueError(f"--encoding: {request.encoding!r} is not a known encoding") from None


def read_spss(file: IO[bytes], request: Request) -> Table:
    pyreadstat, encoding = library("pyreadstat"), _codec(request)
    check_bytes(file.seek(0, 2))
    try:
        file.seek(0)
        _, about = pyreadstat.read_sav(file, metadataonly=True, encoding=encoding)
        check_cells((about.number_rows or 0) * about.number_columns, "the table")
        file.seek(0)
        frame, about = pyreadstat.read_sav(file, user_missing=True, encoding=encoding)
    except (UnicodeError, pyreadstat.ReadstatError) as error:
        is_about_text = isinstance(error, UnicodeError) or "encoding" in str(error)
        raise ValueError(f"{error}; see --encoding" if is_about_text else str(error)) from None
    request.notes.append("an SPSS file; its missing codes are missing cells")
    table = from_frame(frame, request)
    table.labels = [label or "" for label in about.column_labels] if any(about.column_labels) else None
    for k, name in enumerate(frame.columns):
        missing = [(span["lo"], span["hi"]) for span in about.missing_ranges.get(name, [])]
        measure = about.variable_measure.get(name, "unknown").replace("unknown", "")
        declare(table, k, about.variable_value_labels.get(name, {}), missing, "" if k in table.texts else measure)
    return table


def read_stata(file: IO[bytes], request: Request) -> Table:
    check_bytes(file.seek(0, 2))
    is_unicode = any(b"<release>%d" % release in head(file, 64) for release in range(118, 130))
    # pandas' own conversion refuses repeated labels, and mixes labels with the codes that have none.
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        with pd.read_stata(file, iterator=True, convert_categoricals=False) as reader:
            frame, label_sets, labels = reader.read(), reader.value_labels(), reader.variable_labels()
            set_names = reader._lbllist  # noqa: SLF001  # pandas has no public way to tell each column's set
    request.notes.append("a Stata file; its missing codes are missing cells")
    is_unicode &= not any(warning.category is UnicodeWarning for warning in caught)
    encoding = None if is_unicode else _codec(request)

    def decoded(text: str) -> str:
        """Where the text is not Unicode, pandas has taken its bytes for Latin-1."""
        is_undecoded = encoding is not None and max(text, default="") <= "\xff"
        return text.encode("latin-1").decode(encoding, "replace") if encoding and is_undecoded else text

    for name, column in frame.items() if encoding else ():
        if column.dtype.kind == "O":
            frame[name] = column.map(decoded, na_action="ignore")
    table = from_frame(frame.rename(columns=decoded), request)
    table.labels = [decoded(labels[name]) for name in frame.columns] if any(labels.values()) else None
    for k, set_name in enumerate(set_names):
        own = label_sets.get(set_name, {})
        declare(table, k, {code: decoded(label) for code, label in own.items() if code < _STATA_MISSING}, ())
    return table
