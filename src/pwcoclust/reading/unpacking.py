"""Get at a file's content, recognised by its first bytes and never larger than the limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from ..utils.limits import MAX_FILE_BYTES

_ZIP, _CHUNK = b"PK\x03\x04", 2**24
_KEPT_UNCOUNTED = 8 * _CHUNK
_COMPRESSIONS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d1AY&SY": bz2, rb"\xfd7zXZ\0": lzma}
_NOT_READ = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": "a picture, not text",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": "a SAS file",
    rb"ARROW1\0|FEA1\0": "an Arrow or Feather file",
    rb"SQLite format 3": "an SQLite database",
    rb"CDF[\x01\x02\x05]": "a NetCDF file",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    rb"7z\xbc\xaf|Rar!\x1a|(?s:.{257})ustar": "a 7z, RAR or tar archive",
    rb"(\xef\xbb\xbf)?\s*<(?i:!doctype|html|\?xml|table)": "an HTML or XML page",
    rb'\s*(\{\s*"|\[\s*[\[{])': "JSON",
    rb"\^(DATABASE|SERIES|PLATFORM|DATASET) = ": "a GEO SOFT file (the series matrix can be read)",
}


def check_bytes(count: int) -> None:
    if count > MAX_FILE_BYTES:
        raise ValueError(f"it holds more than the limit of {MAX_FILE_BYTES:,} bytes; save large matrices as .npy")


def head(file: IO[bytes], length: int = 4096) -> bytes:
    file.seek(0)
    start = file.read(length)
    file.seek(0)
    return start


def library(name: str) -> Any:
    """Import one of the optional libraries."""
    try:
        return import_module(name)
    except ImportError:
        extra = "install the `formats` extra: pip install '.[formats]' in pwcoclust's folder"
        raise ValueError(f"reading it needs {name.split('.')[0]}; {extra}") from None


def refuse_other_formats(start: bytes) -> None:
    for signature, name in _NOT_READ.items():
        if re.match(signature, start):
            raise ValueError(f"it is {name}, which pwcoclust does not read; save the matrix as CSV")


def _decompress(file: IO[bytes], codec: Any) -> IO[bytes]:
    """Content of more than a few chunks is only counted at first, and read again if it is within the limit."""
    if codec is gzip:  # its trailer's size is quick to check, but wraps at 4 GiB
        file.seek(-4, io.SEEK_END)
        declared = int.from_bytes(file.read(), "little")
        check_bytes(declared if declared < 1100 * file.tell() else 0)  # past deflate's best ratio, it was cut short
        file.seek(0)
    with codec.open(file) as stream:
        chunks: list[bytes] = []
        while chunk := stream.read(_CHUNK):
            check_bytes(stream.tell())
            chunks = [*chunks, chunk] if stream.tell() <= _KEPT_UNCOUNTED else []
        if chunks:
            return io.BytesIO(b"".join(chunks))
        stream.seek(0)
        return io.BytesIO(stream.read())


def _unzip(file: IO[bytes], notes: list[str]) -> IO[bytes]:
    """A workbook or an npz file as it is, or the one file in an archive."""
    with zipfile.ZipFile(file) as archive:
        members = [m for m in archive.infolist() if not m.is_dir() and not m.filename.startswith("__MACOSX/")]
        if members and all(member.filename.endswith(".npy") for member in members):
            return file
        check_bytes(sum(member.file_size for member in members))
        if {"word/document.xml", "ppt/presentation.xml"} & set(archive.namelist()):
            raise ValueError("it is a Word or PowerPoint document, which pwcoclust does not read")
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            return file
        if len(members) != 1:
            raise ValueError(f"the archive holds {len(members)} files; extract the one to read")
        notes.append(f"{members[0].filename!r} from a zip archive")
        return io.BytesIO(archive.read(members[0]))


@contextmanager
def unpacked(path: Path, notes: list[str]) -> Iterator[IO[bytes]]:
    """The content as a seekable file."""
    with path.open("rb") as opened:
        file: IO[bytes] = opened if opened.seekable() else io.BytesIO(opened.read(MAX_FILE_BYTES + 1))
        try:
            for _ in range(2):  # a workbook inside an archive is a zip file too
                for signature, codec in _COMPRESSIONS.items():
                    if re.match(signature, head(file)):
                        notes.append(f"{codec.__name__}-compressed")
                        file = _decompress(file, codec)
                file = _unzip(file, notes) if head(file).startswith(_ZIP) else file
        except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError) as error:
            raise ValueError(f"the compressed file is damaged or cut short ({error})") from None
        file.seek(0)
        yield file
