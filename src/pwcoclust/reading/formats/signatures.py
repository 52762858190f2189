"""The formats that have a signature, and the adapter that reads each."""

import re
from collections.abc import Callable
from typing import IO, NamedTuple

from ..request import Request
from ..table import Table
from ..unpacking import head
from .arrays import read_npy, read_npz
from .data_frames import read_parquet, read_spss, read_stata
from .hdf5 import read_biom_json, read_hdf5
from .matlab import read_matlab, read_matlab_73
from .matrix_market import read_matrix_market
from .r_files import read_r


class _Format(NamedTuple):
    name: str
    signature: bytes  # a pattern for the file's first bytes
    read: Callable[[IO[bytes], Request], Table]
    has_parts: bool = False  # whether --sheet has anything to pick from


_FORMATS = (
    _Format("NumPy", rb"\x93NUMPY", read_npy),
    _Format("npz", rb"(?s)PK\x03\x04.{26}[^\0]{1,255}?\.npy", read_npz, has_parts=True),
    _Format("Matrix Market", rb"(?i)%%MatrixMarket", read_matrix_market, has_parts=True),
    _Format("Parquet", rb"PAR1[^ -~]", read_parquet),
    _Format("SPSS", rb"\$FL[23]@", read_spss),
    _Format("Stata", rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0", read_stata),
    _Format("R", rb"RD[XA][23]\n|X\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n", read_r, has_parts=True),
    _Format("MATLAB", rb"MATLAB 5\.0 MAT", read_matlab, has_parts=True),
    _Format("MATLAB", rb"MATLAB 7\.3 MAT", read_matlab_73, has_parts=True),
    _Format("HDF5", rb"\x89HDF\r\n", read_hdf5, has_parts=True),
    _Format("BIOM", rb'(?s)\s*\{.*"format"\s*:\s*"Biological Observation Matrix', read_biom_json),
)


def read_binary(file: IO[bytes], request: Request) -> Table | None:
    """None if the file has none of the signatures."""
    start = head(file)
    found = next((each for each in _FORMATS if re.match(each.signature, start)), None)
    if found is None:
        return None
    if request.sheet is not None and not found.has_parts:
        raise ValueError(f"--sheet does not apply to a {found.name} file")
    if request.header:
        raise ValueError("--header applies to text and spreadsheets only")
    try:
        return found.read(file, request)
    except Exception as error:  # the libraries raise every kind on a damaged file
        raise ValueError(f"{found.name} file: {str(error) or 'damaged or cut short'}") from None
