"""What produced the results. It holds no time and no path of the machine."""

import json
import platform
from pathlib import Path
from typing import Any

import pandas as pd

from ..workflow.fingerprint import installed
from ..workflow.job import Inputs, Outputs

_PACKAGES = (
    *("pwcoclust", "numpy", "scipy", "numba", "llvmlite", "pandas", "scikit-learn", "igraph", "matplotlib"),
    *("python-calamine", "rdata", "snakemake", "typst"),
)


def write_provenance(
    inputs: Inputs,
    outputs: Outputs,
    code_sha256: str,
    config: dict[str, Any],
    settings: dict[str, Any],
    not_rerun: list[str],
) -> None:
    shapes = [Path(path) for path in inputs["results"] if Path(path).name == "shape.csv"]
    datasets = {name: dataset | {"file": Path(dataset["file"]).name} for name, dataset in config["datasets"].items()}
    collections = {
        name: collection | {"files": {key: entry["source"][2] for key, entry in collection["files"].items()}}
        for name, collection in config["collections"].items()
    }
    record = {
        "code_sha256": code_sha256,
        "python": ".".join(platform.python_version_tuple()[:2]),
        "packages": {name: installed(name) for name in _PACKAGES},
        "master_seed": config["seed"],
        "derived_seeds": "in the *_seed columns of the results; see pwcoclust.workflow.seeds",
        "data_sha256": {path.parent.name: pd.read_csv(path, dtype=str).at[0, "sha256"] for path in shapes},
        "not_rerun": not_rerun,
        "config": config | {"datasets": datasets, "collections": collections},
        "settings": settings,
    }
    outputs["record"].write_text(json.dumps(record, indent=1) + "\n")
