"""The model file: a NumPy .npz archive of plain arrays and one JSON header. docs/formats.md describes it."""

import json
import os
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from ..atomic import atomic_file
from ..limits import MAX_CELLS, check_cells

FORMAT, VERSION = "pwcoclust-model", 2


def _plain(value: Any) -> Any:
    """JSON for NumPy values and other sequences. A random generator cannot be stored; it becomes null."""
    if isinstance(value, np.random.Generator | np.random.RandomState):
        return None
    return np.asarray(value).tolist()


def write(path: str | os.PathLike[str], model: str, parameters: dict[str, Any], fitted: dict[str, Any]) -> None:
    """Numeric arrays become members of the archive; names and scalars go in the header."""
    arrays = {f"trace_.{key}": value for key, value in fitted["trace_"].items()}
    arrays |= {key: value for key, value in fitted.items() if isinstance(value, np.ndarray) and value.dtype != object}
    values = {key: value for key, value in fitted.items() if key not in arrays and key != "trace_"}
    header = {"format": FORMAT, "version": VERSION, "model": model, "parameters": parameters, "fitted": values}
    arrays["header"] = np.frombuffer(json.dumps(header, default=_plain).encode(), np.uint8)
    with atomic_file(path) as partial, partial.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **arrays)


def read(path: str | os.PathLike[str]) -> tuple[str, dict[str, Any], dict[str, Any]]:
    """The model's name, its parameters and its fitted attributes."""
    with Path(path).open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                check_cells(sum(member.file_size for member in archive.infolist()) // 8, "the file", MAX_CELLS)
            file.seek(0)
            with np.load(file, allow_pickle=False) as members:
                arrays = dict(members)
            header = json.loads(arrays.pop("header").tobytes())
            if header["format"] != FORMAT:
                raise ValueError(f"its format is {header['format']!r}")
            if header["version"] <= VERSION:
                fitted = {k: np.array(v, object) if isinstance(v, list) else v for k, v in header["fitted"].items()}
                trace = {key.split(".")[1]: arrays.pop(key) for key in list(arrays) if key.startswith("trace_.")}
                return header["model"], header["parameters"], {**fitted, **arrays, "trace_": trace}
        except (zipfile.BadZipFile, zlib.error, ValueError, LookupError, TypeError, AttributeError, EOFError) as error:
            raise ValueError(f"{path} is not a pwcoclust model file, or is damaged ({error})") from error
        except MemoryError:
            raise ValueError(f"{path} is damaged: it declares an array larger than memory") from None
    raise ValueError(f"{path} has format version {header['version']}; this release reads up to {VERSION}: upgrade")
