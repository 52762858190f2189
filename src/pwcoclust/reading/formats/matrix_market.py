"""Matrix Market files, with the names that 10x Genomics keeps beside them."""

import re
from io import BytesIO
from pathlib import Path
from typing import IO

import numpy as np

from ...utils.limits import check_cells
from ..request import Request
from ..table import Table, from_matrix
from ..unpacking import check_bytes, head, unpacked
from .tenx import with_features

_PREAMBLE = re.compile(rb"(?:[ \t\r]*(?:%.*)?\n)*.*\n")  # the banner, the comments and the line of sizes
_NUMBER = re.compile(rb"(?i)[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf|infinity)")
_SIGN_IN_A_NUMBER = re.compile(rb"[+-](?<=[\d.][+-])")
_ONE_SPELLING = bytes.maketrans(b"EDd+\t", b"eee- ")
_NEVER_IN_A_NUMBER = b"..", b"e.", b"ee", b"e-.", b"e-e", b"--", b".-"  # once its digits are taken out


def _tenx_fields(kinds: tuple[str, ...], length: int, request: Request) -> list[list[str]]:
    """The columns of a file such as barcodes.tsv.gz, with the same prefix as the matrix, or none if it is absent."""
    prefix = re.sub(r"(matrix)?\.mtx.*", "", request.path.name)
    candidates = (
        f"{start}{kind}.tsv{end}" for start in (prefix, f"{prefix}_") for kind in kinds for end in ("", ".gz")
    )
    if (found := next(filter(Path.is_file, map(request.path.with_name, candidates)), None)) is None:
        return []
    with unpacked(found, []) as file:
        lines = list(filter(None, file.read().decode("utf-8-sig", "replace").splitlines()))
    if len(lines) != length:
        raise ValueError(f"{found.name} has {len(lines):,} names, but the matrix needs {length:,}")
    request.notes.append(f"names from {found.name}")
    widths = {line.count("\t") + 1 for line in lines}
    if len(widths) != 1:
        return [[line.partition("\t")[0] for line in lines]]
    fields, width = "\t".join(lines).split("\t"), widths.pop()
    return [fields[k::width] for k in range(width)]


def _count_fields(entries: bytes) -> int:
    is_filled = np.frombuffer(entries, np.uint8) > ord(" ")
    return int(np.count_nonzero(is_filled[:-1] > is_filled[1:]))


def _is_plainly_sound(entries: bytes, n_entries: int, n_fields: int) -> bool:
    """Judged on what is left without the digits, which is far quicker than looking at each line."""
    marks = entries.translate(None, b"0123456789\r").rstrip(b"\n") + b"\n"
    plain_line = b" " * (n_fields - 1) + b"\n"
    if marks == plain_line * n_entries:  # as with counts
        return True
    marks = marks.translate(_ONE_SPELLING)
    spaces = marks.translate(None, b".e-")
    if len(spaces) < len(marks):
        pairs = (pair for pair in _NEVER_IN_A_NUMBER if all(mark in marks for mark in pair))
        if any(pair in marks for pair in pairs) or (b"-" in marks and _SIGN_IN_A_NUMBER.search(entries)):
            return False
    if spaces == plain_line * n_entries:
        return b"." not in marks or b". " not in marks
    return not spaces.translate(None, b" \n") and _count_fields(entries) == n_entries * n_fields


def _checked_entries(entries: bytes, first_line: int, n_entries: int, n_fields: int) -> bytes:
    """SciPy reads a value as far as it can and ignores the rest, so that 1.5D+02 and 1,5 would lose digits."""
    entries = entries.replace(b"D", b"E").replace(b"d", b"e")
    suspect = not _is_plainly_sound(entries, n_entries, n_fields)
    for number, line in enumerate(BytesIO(entries), first_line):
        fields = line.partition(b"%")[0].split()
        if fields and (len(fields) != n_fields or not all(map(_NUMBER.fullmatch, fields))):
            text = line.strip()[:60].decode(errors="replace")
            raise ValueError(f"line {number} should hold {n_fields} plain number(s), but is {text!r}")
        if fields and not suspect:
            break
    return entries


def read_matrix_market(file: IO[bytes], request: Request) -> Table:
    from scipy.io import mminfo, mmread

    check_bytes(file.seek(0, 2))
    content = head(file, -1) + b"\n"  # SciPy's parser can crash on a last line that has no end
    n, p, n_entries, layout, kind, _ = mminfo(BytesIO(content))
    if kind == "complex":
        raise ValueError("the matrix must be of real numbers, not complex ones")
    if layout == "coordinate":
        request.check_sparse_size((n, p), n_entries)
    else:
        check_cells(n * p, "the matrix")
    request.notes.append("a Matrix Market file; absent cells are zeros")
    features, barcodes = _tenx_fields(("features", "genes"), n, request), _tenx_fields(("barcodes",), p, request)
    if request.sheet is not None and len(features) < 3:
        raise ValueError("--sheet does not apply to it")

    preamble = match[0] if (match := _PREAMBLE.match(content)) else b""
    n_fields = 1 if layout == "array" else 2 if kind == "pattern" else 3
    content = _checked_entries(content[len(preamble) :], preamble.count(b"\n") + 1, n_entries, n_fields)
    if "integer" in kind:  # as integers, SciPy would cut fractions off
        preamble = re.sub(rb"(?i)(unsigned-)?integer", b"real", preamble, count=1)
        if b"." in content:
            request.notes.append("it is declared to hold integers, but its decimals were kept")
    matrix = mmread(BytesIO(preamble + content))
    table = from_matrix(matrix, request, features[0] if features else None, barcodes[0] if barcodes else None)
    if layout == "coordinate" and (n_repeated := matrix.size - table.numbers.size):
        request.notes.append(f"{n_repeated:,} entries repeat a cell, and were added to it")
    symbols, kinds = [*features[1:3], [], []][:2]
    return with_features(table, symbols, kinds, request) if features else table
