"""The model file: a NumPy .npz archive of plain arrays and one JSON header. docs/formats.md describes it.

This module turns a fitted model's state into that archive and back. It knows no estimator class.
"""

import json
import os
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..fitting.resampling import Stability
from ..preparing.answers import Answers
from ..preparing.centring import Centring
from ..preparing.counts import Counts
from ..preparing.measurements import Floors, Measurements
from ..preparing.normalising import Normaliser
from ..preparing.standardising import Standardiser
from ..utils.atomic import atomic_file
from ..utils.limits import MAX_CELLS, check_cells

FORMAT, VERSION = "pwcoclust-model", 5

Arrays = dict[str, np.ndarray]
Description = dict[str, Any]

# The records that a file may name. Their names and their fields are part of the format.
_RECORDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (Answers, Centring, Counts, Floors, Measurements, Normaliser, Stability, Standardiser)
}


def _plain(value: Any) -> Any:
    """What JSON is to hold for a value that it lacks. A random generator becomes null, and another object its text."""
    if isinstance(value, np.random.Generator | np.random.RandomState):
        return None
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, range | pd.Index | pd.Series | pd.api.extensions.ExtensionArray):
        return list(value)
    return str(value)


def _encode(value: Any, name: str, arrays: Arrays) -> Any:
    """The value's place in the header. Its numeric arrays go into `arrays`, under names that begin with `name`."""
    if isinstance(value, np.ndarray) and value.dtype != object:
        arrays[name] = value
        return {"array": name}
    if isinstance(value, np.ndarray):  # a tuple must not come back as a further axis
        return np.frompyfunc(lambda own: str(own) if isinstance(own, tuple) else own, 1, 1)(value)
    if isinstance(value, pd.Series):
        return {"series": value.tolist(), "index": value.index, "names": [value.index.name, value.name]}
    if isinstance(value, dict):
        return {"dict": {key: _encode(own, f"{name}.{key}", arrays) for key, own in value.items()}}
    if type(value).__name__ in _RECORDS:
        return {"record": type(value).__name__} | _encode(value._asdict(), name, arrays)
    return value


def _decode(value: Any, arrays: Arrays) -> Any:
    if isinstance(value, list):
        return np.array(value, object)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return arrays[value["array"]]
    if "series" in value:
        return pd.Series(
            value["series"], pd.Index(value["index"], int, name=value["names"][0]), float, value["names"][1]
        )
    fields = {key: _decode(own, arrays) for key, own in value["dict"].items()}
    return _RECORDS[value["record"]](**fields) if "record" in value else fields


def _describe_class(model: Any) -> Description:
    """A subclass that the reader does not know can open as its nearest base with the same family."""
    family = getattr(model, "FAMILY", None)
    bases = [kind.__name__ for kind in type(model).__mro__[1:] if getattr(kind, "FAMILY", None) is family]
    return {"model": type(model).__name__, "bases": bases, "parameters": model.get_params(deep=False)}


def _describe_columns(columns: Any, name: str, model: Any) -> Any:
    """How a group's columns were named. A function cannot be saved, so the columns that it chose take its place."""
    if isinstance(columns, slice):
        return {"slice": [columns.start, columns.stop, columns.step]}
    if not callable(columns):
        return columns
    return getattr(model, "feature_names_in_", np.arange(model.n_features_in_))[model.group_columns_.get(name, [])]


def _describe(model: Any, arrays: Arrays, prefix: str = "") -> Description:
    description = _describe_class(model)
    state = {name: value for name, value in model.__getstate__().items() if name.endswith("_")}
    if groups := state.pop("groups_", None):
        columns = state.pop("group_columns_")
        description["groups"] = [
            {"name": name, "columns": columns[name]} | _describe(estimator, arrays, f"{prefix}group{index}/")
            for index, (name, estimator) in enumerate(groups.items())
        ]
        if model.groups is not None:
            description["parameters"]["groups"] = [
                {"name": name, "columns": _describe_columns(own, name, model)} | _describe_class(estimator)
                for name, estimator, own in model.groups
            ]
    return description | {"fitted": {name: _encode(value, prefix + name, arrays) for name, value in state.items()}}


def write_model(model: Any, path: str | os.PathLike[str]) -> None:
    arrays: Arrays = {}
    header = {"format": FORMAT, "version": VERSION} | _describe(model, arrays)
    arrays["header"] = np.frombuffer(json.dumps(header, default=_plain).encode(), np.uint8)
    with atomic_file(path) as partial, partial.open("wb") as file:
        np.savez_compressed(file, allow_pickle=False, **arrays)


def read_archive(path: str | os.PathLike[str]) -> tuple[Description, Arrays]:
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
                return header, arrays
        except (zipfile.BadZipFile, zlib.error, ValueError, LookupError, TypeError, AttributeError, EOFError) as error:
            raise ValueError(f"{path} is not a pwcoclust model file, or is damaged ({error})") from error
        except MemoryError:
            raise ValueError(f"{path} is damaged: it declares an array larger than memory") from None
    raise ValueError(f"{path} has format version {header['version']}; this release reads up to {VERSION}: upgrade")


def _fitted_state(description: Description, arrays: Arrays, prefix: str) -> dict[str, Any]:
    state = {name: _decode(value, arrays) for name, value in description["fitted"].items()}
    if "trace_" not in state:  # up to version 3, the header did not name the arrays
        own = {key.removeprefix(prefix): array for key, array in arrays.items() if key.startswith(prefix)}
        traces = {key.removeprefix("trace_."): trace for key, trace in own.items() if key.startswith("trace_.")}
        state |= own | {"trace_": traces}
    return {name: value for name, value in state.items() if name.isidentifier() and name[0] != "_" and name[-1] == "_"}


def restore(description: Description, arrays: Arrays, make: Callable[[Description], Any], prefix: str = "") -> Any:
    """The fitted model. `make` gives the unfitted estimator that a description names."""
    model, state = make(description), _fitted_state(description, arrays, prefix)
    if groups := description.get("groups"):
        state["groups_"] = {
            group["name"]: restore(group, arrays, make, f"{prefix}group{index}/") for index, group in enumerate(groups)
        }
        state["group_columns_"] = {group["name"]: np.array(group["columns"], int) for group in groups}
        if model.groups is not None:
            given = groups if model.groups == "as fitted" else model.groups  # version 3 kept only the fitted ones
            spans = [own["columns"] for own in given]
            spans = [slice(*own["slice"]) if isinstance(own, dict) else own for own in spans]
            model.set_params(groups=[(own["name"], make(own), span) for own, span in zip(given, spans, strict=True)])
    model.__setstate__(model.get_params(deep=False) | state)
    return model
