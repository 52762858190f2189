"""Get at a file's content, recognised by its first bytes and never larger than the limits."""

import gzip
import io
import math
import zipfile
import zlib
from pathlib import Path
from typing import IO

import numpy as np

from ..limits import MAX_FILE_BYTES, check_cells

_NPY, _GZIP, _ZIP = b"\x93NUMPY", b"\x1f\x8b", b"PK\x03\x04"
_CHUNK = 2**24


def check_bytes(count: int) -> None:
    if count > MAX_FILE_BYTES:
        raise ValueError(f"it holds more than the limit of {MAX_FILE_BYTES:,} bytes; save large matrices as .npy")


def _gunzip(file: IO[bytes]) -> bytes:
    # The trailer's size is quick to check but wraps at 4 GiB, so count too, without keeping anything.
    file.seek(-4, io.SEEK_END)
    declared = int.from_bytes(file.read(), "little")
    possible = declared < 1100 * file.tell()  # deflate's best ratio; beyond it, the file was cut short
    check_bytes(declared if possible else 0)
    file.seek(0)
    with gzip.open(file) as stream:
        while stream.read(_CHUNK):
            check_bytes(stream.tell())
        stream.seek(0)
        return stream.read()


def _unzip(content: bytes, notes: list[str]) -> bytes:
    """A workbook as it is, or the one file in an archive."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX/")]
        check_bytes(sum(member.file_size for member in members))
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return content
        if len(members) != 1:
            raise ValueError(f"the archive holds {len(members)} files; extract the one to read")
        notes.append(f"{members[0].filename!r} from a zip archive")
        return archive.read(members[0])


def unpack(path: Path, notes: list[str]) -> bytes | Path | io.BytesIO:
    """Bytes of text or of a workbook, or a place to load a NumPy array from."""
    with path.open("rb") as opened:
        file = opened if opened.seekable() else io.BytesIO(opened.read(MAX_FILE_BYTES + 1))
        magic = file.read(len(_NPY))
        if magic == _NPY and file is opened:
            return path
        check_bytes(file.seek(0, io.SEEK_END))
        file.seek(0)
        try:
            if magic.startswith(_GZIP):
                notes.append("gzip-compressed")
            content = _gunzip(file) if magic.startswith(_GZIP) else file.read()
            for _ in range(2):  # a workbook inside an archive is a zip file too
                content = _unzip(content, notes) if content.startswith(_ZIP) else content
        except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError) as error:
            raise ValueError(f"the compressed file is damaged or cut short ({error})") from None
    return io.BytesIO(content) if content.startswith(_NPY) else content


def load_array(source: Path | io.BytesIO, notes: list[str]) -> np.ndarray:
    npy = np.lib.format
    with source.open("rb") if isinstance(source, Path) else source as file:
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
        if len(shape) != 2 or dtype.kind not in "fiub":
            raise ValueError(f"the array must be a matrix of real numbers, not {len(shape)}-dimensional {dtype}")
        check_cells(math.prod(shape), "the array")
        file.seek(0)
        notes.append(f"a NumPy array of {dtype}")
        return np.load(file, allow_pickle=False)
