"""The lines of a text file, in the encoding that suits it."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain
from typing import IO

import numpy as np

from ...utils.limits import MAX_TABLE_CELLS, check_cells
from ..unpacking import check_bytes, head

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 2**18  # bytes read at a time


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, _CHUNK), b"")


def _check_size(file: IO[bytes]) -> None:
    """Every cell ends in a separator or in a run of spaces, so those are counted before anything is built."""
    check_bytes(size := file.seek(0, io.SEEK_END))
    counts: Counter[int] = Counter()
    for chunk in _chunks(file) if size > MAX_TABLE_CELLS else ():
        codes = np.frombuffer(chunk, np.uint8)
        counts.update({mark: np.count_nonzero(codes == mark) for mark in b",;\t|\n"})
        counts[32] += int(np.count_nonzero((codes[1:] == 32) & (codes[:-1] != 32)))
        check_cells(max(counts.values()), "the table so far", MAX_TABLE_CELLS)


def _find_encoding(file: IO[bytes], encoding: str | None, notes: list[str], fallback: str | None) -> str:
    start = head(file, 2000)
    encoding = encoding or next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        b"a\0\0\0".decode(encoding or "utf-8", "ignore")  # refuses codecs that are not for text
        for _ in codecs.iterdecode(_chunks(file), encoding or "utf-8"):
            pass
    except LookupError:
        raise ValueError(f"--encoding: {encoding!r} is not a known encoding") from None
    except UnicodeError as error:
        if encoding:
            raise ValueError(f"it is not text in {encoding} ({error}); see --encoding") from None
        texts = codecs.iterdecode(_chunks(file), "utf-8", "replace")
        damaged = sum(len(re.findall("[^\0-\x7f\ufffd]", text)) - text.count("\ufffd") for text in texts) > 0
        if fallback is None or codecs.lookup(fallback).name.startswith("utf"):
            fallback = "utf-8" if damaged else "cp1252"
        guess = "UTF-8 with stray bytes" if fallback == "utf-8" else fallback
        notes.append(f"text that is not valid UTF-8: assumed {guess}, which matters only for names (see --encoding)")
        return fallback
    notes.append(f"text in {encoding or 'utf-8'}")
    return encoding or "utf-8"


def _line_batches(file: IO[bytes], encoding: str) -> Iterator[list[str]]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, "replace")
    try:
        batch = [text.readline().lstrip("\ufeff")]
        while batch:
            if "\0" in "".join(batch).rstrip("\0\x1a"):
                raise ValueError("it is not text, nor in any format that pwcoclust knows")
            yield batch
            batch = text.readlines(_CHUNK)
    finally:
        if not file.closed:  # it is the caller's to close
            text.detach()


def text_lines(file: IO[bytes], encoding: str | None, notes: list[str], fallback: str | None = None) -> Iterator[str]:
    """The file's lines, in the given encoding or in the one that suits it. `fallback` serves if it is not Unicode."""
    _check_size(file)
    return chain.from_iterable(_line_batches(file, _find_encoding(file, encoding, notes, fallback)))
