"""Load and check the main configuration: its data sets and its collections of data with known classes."""

import math
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ..catalogue import kind_of_data
from ..studies.protocols import with_builtin_protocols
from ..workflow.config_files import ConfigWarning, check_range, check_schema, load_schemas, with_defaults
from ..workflow.spelling import suggestion
from .file_lists import with_file_lists
from .sources import Source, told_apart

PROTOCOL_KEYS = ("protocols", "grid_protocols", "stop_protocols")


def _load_dataset(name: str, written: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any]:
    dataset = with_defaults(written, schema, name)
    if "strategy" in dataset["fit"]:
        doubt = "has no effect, since a data set gets both the greedy and the exhaustive search"
        warnings.warn(f"config/config.yaml: datasets.{name}.fit.strategy {doubt}", ConfigWarning, stacklevel=1)
    dataset["grid_protocols"] = dataset["grid_protocols"] or dataset["protocols"]
    if kind_of_data(dataset["family"]) == "counts" and (dataset["holdout"] or dataset["families"]):
        raise ValueError("holdout and families do not apply to counts; a collection of the kind counts predicts them")
    for axis, bounds in dataset["search"].items():
        check_range(f"search.{axis}", bounds)
    n_rows = dataset["sample"]["rows"] if dataset["sample"] else math.inf
    for role, size in (dataset["fits"] or {}).items():
        check_range(f"fits.{role}", [1, size[0]], n_rows)
    if dataset["class_seeds"] and not (dataset["classes"] or "r_object" in dataset["read"]):
        raise ValueError("class_seeds needs known classes: say where they are with `classes`")
    allowed = {"ordinal", "gaussian"} if dataset["family"] == "ordinal" else {"gaussian", "student_t", "skew_t"}
    if {entry["family"] for entry in (dataset["families"] or {}).get("models", ())} - allowed:
        raise ValueError(f"families.models: on these data only {', '.join(sorted(allowed))} share a scale")
    _check_exists(Source(dataset["file"], dataset["url"], dataset["sha256"]), dataset["classes"])
    return dataset


def _check_exists(source: Source, classes: Any) -> None:
    for file in own_files(source, classes):
        if not Path(file).is_file():
            raise ValueError(f"file: {file} does not exist")


def own_files(source: Source, classes: Any) -> list[str]:
    """The user's files behind a data set. A public file is pinned by its checksum, wherever it lies."""
    labels = [classes["file"]] if isinstance(classes, dict) and "file" in classes else []
    return labels if source.url else [source.file, *labels]


def analysis_spec(name: str, dataset: dict[str, Any], config: dict[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """An analysis gets only the keys that it reads, so that editing another reruns nothing."""
    protocols, shared = with_builtin_protocols(config["protocols"]), dataset["fit"] | {"family": dataset["family"]}
    used = ["default", *(protocol for key in PROTOCOL_KEYS for protocol in dataset[key])]
    options = {protocol: shared | protocols[protocol] for protocol in used}
    return {"name": name, "seed": config["seed"], "options": options} | {key: dataset[key] for key in keys}


def _load_collection_file(key: str, entry: dict[str, Any], collection: dict[str, Any]) -> dict[str, Any]:
    folder = entry.get("url", collection["url"])
    if folder and "sha256" not in entry:
        raise ValueError(f"files.{key}: a public file needs its sha256")
    if "class_file" in entry and not folder:
        raise ValueError(f"files.{key}: class_file lies beside a public file; for your own, use classes: {{file: ...}}")
    if "loader" in entry and "counts" not in collection["kind"]:
        raise ValueError(f"files.{key}: a loader reads counts, but the collection's kind is {collection['kind']}")

    def source_of(file: dict[str, Any]) -> Source:
        return Source(file["file"], folder and f"{folder.rstrip('/')}/{file['file']}", file.get("sha256"))

    classes = entry.get("classes", collection["classes"])
    _check_exists(source_of(entry), classes)
    return {
        "source": list(source_of(entry)),
        "class_source": list(source_of(entry["class_file"])) if "class_file" in entry else None,
        "study": entry.get("study", key),
        "classes": classes,
        "loader": entry.get("loader"),
        "read": collection["read"] | entry.get("read", {}),
        **{flag: entry.get(flag, False) for flag in ("held_out", "dispersions", "cells")},
    }


def _load_collection(name: str, written: dict[str, Any], schema: dict[str, Any]) -> dict[str, Any]:
    collection = with_defaults(written, schema, name)
    files = {str(key): _load_collection_file(str(key), entry, collection) for key, entry in collection["files"].items()}
    return collection | {"files": files}


def files_of(study: dict[str, Any]) -> list[tuple[Source, Any]]:
    """Each file of a data set or a collection, with where its classes are."""
    if "files" not in study:
        return [(Source(study["file"], study["url"], study["sha256"]), study["classes"])]
    entries = study["files"].values()
    return [
        (Source(*each[key]), each["classes"]) for each in entries for key in ("source", "class_source") if each[key]
    ]


def _tell_namesakes_apart(datasets: dict[str, Any], collections: dict[str, Any]) -> None:
    public = [source for study in (datasets | collections).values() for source, _ in files_of(study) if source.url]
    renamed = told_apart(public)
    for dataset in datasets.values():
        source = files_of(dataset)[0][0]
        dataset["file"] = renamed.get(source, source).file
    for entry in (entry for collection in collections.values() for entry in collection["files"].values()):
        for key in (key for key in ("source", "class_source") if entry[key]):
            entry[key] = list(renamed.get(Source(*entry[key]), entry[key]))


def load_data(config: dict[str, Any], schemas: Path, folder: Path = Path()) -> tuple[dict[str, Any], dict[str, Any]]:
    """Check the whole configuration, and return its data sets and its collections with their defaults."""
    loaded: dict[str, dict[str, Any]] = {"dataset": {}, "collection": {}}
    where = ""
    try:
        check_schema(config := with_file_lists(config, folder), schemas, "config.schema.yaml")
        definitions = load_schemas(schemas)["config.schema.yaml"]["$defs"]
        for kind, load in (("dataset", _load_dataset), ("collection", _load_collection)):
            for name, written in config.get(f"{kind}s", {}).items():
                where = f"{kind}s.{name}: "
                if name in loaded["dataset"]:
                    raise ValueError("a data set has this name too")
                loaded[kind][name] = load(name, written, definitions[kind])
        protocols = with_builtin_protocols(config["protocols"])
        for name, dataset in loaded["dataset"].items():
            for key in PROTOCOL_KEYS:
                where = f"datasets.{name}.{key}: "
                if unknown := [each for each in dataset[key] if each not in protocols]:
                    raise ValueError(f"{unknown[0]!r} is not among the protocols{suggestion(unknown[0], protocols)}")
    except ValueError as error:
        raise ValueError(f"config/config.yaml: {where}{error}") from None
    _tell_namesakes_apart(loaded["dataset"], loaded["collection"])
    return loaded["dataset"], loaded["collection"]
