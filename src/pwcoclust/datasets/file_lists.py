"""The files of a collection, listed in a TSV file with a line for each.

A heading such as `read.sheet` stands for the key `sheet` under `read`. An empty cell leaves its key out.
"""

import csv
from pathlib import Path
from typing import Any

from ..workflow.config_files import read_yaml_value

_TEXT = ("file", "sha256", "study", "url", "loader", "classes", "class_file")  # other cells are read as YAML


def _entry(cells: dict[str, str]) -> dict[str, Any]:
    entry: dict[str, Any] = {}
    for heading, cell in cells.items():
        key, _, inner = heading.partition(".")
        if cell:
            value = cell if key in _TEXT else read_yaml_value(cell)
            entry[key] = entry.get(key, {}) | {inner: value} if inner else value
    return entry


def read_file_list(path: Path) -> dict[str, dict[str, Any]]:
    if not path.is_file():
        raise ValueError(f"{path} does not exist")
    with path.open(encoding="utf-8-sig", newline="") as file:
        lines = [(number, list(map(str.strip, cells))) for number, cells in enumerate(csv.reader(file, "excel-tab"), 1)]
    (_, headings), *rows = [(number, cells) for number, cells in lines if any(cells)] or [(0, [])]
    if "name" not in headings or len(set(filter(None, headings))) < len(list(filter(None, headings))):
        raise ValueError(f"{path}: the first line must have distinct headings between tabs, and `name` among them")
    entries = {}
    for number, cells in rows:
        by_heading = dict(zip(headings, cells, strict=False))
        name = by_heading.pop("name", "")
        try:
            if any(cells[len(headings) :]):
                raise ValueError("it has more cells than there are headings")
            if not name or name in entries:
                raise ValueError(f"the name {name} is given twice" if name else "it has no name")
            entries[name] = _entry(by_heading)
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}") from None
    return entries


def with_file_lists(config: dict[str, Any], folder: Path = Path()) -> dict[str, Any]:
    """The configuration as if each collection listed its files itself. `folder` is the project's."""
    if not isinstance(config.get("collections"), dict):
        return config
    collections = dict(config["collections"])
    for name, collection in collections.items():
        if isinstance(collection, dict) and isinstance(collection.get("files"), str):
            try:
                collections[name] = collection | {"files": read_file_list(folder / collection["files"])}
            except ValueError as error:
                raise ValueError(f"collections.{name}.files: {error}") from None
    return config | {"collections": collections}
