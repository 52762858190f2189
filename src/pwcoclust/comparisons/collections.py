"""A collection of data sets with known classes, each of which gets the comparison that suits its kind."""

from importlib import import_module
from typing import Any

import numpy as np

from ..datasets import matrices
from ..presets import fit_expression
from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs, Record
from ..workflow.seeds import derive_seed
from .kinds import KINDS


def compare_on_collection(
    inputs: Inputs, outputs: Outputs, name: str, seed: int, kind: str, files: dict[str, Any]
) -> None:
    study, reading = import_module(f".{KINDS[kind].module}", __package__), KINDS[kind].reading
    records: list[Record] = []
    for dataset, entry in files.items():
        frame, classes = matrices.read_collection_file(entry, reading)
        fit_seed = derive_seed(seed, name, dataset)
        shared = {"dataset": dataset, "study": entry["study"], "rows": len(frame), "columns": frame.shape[1]}
        shared |= {"classes": len(set(classes)), "fit_seed": fit_seed, "held_out": entry["held_out"]}
        records += [shared | record for record in study.compare(frame, classes, fit_seed, entry)]
    csv_files.write(records, outputs["table"])


def fit_collection_example(inputs: Inputs, outputs: Outputs, name: str, seed: int, files: dict[str, Any]) -> None:
    ((dataset, entry),) = files.items()
    whole = matrices.as_arrays(*matrices.read_collection_file(entry, {}))
    np.savez(outputs["whole"], allow_pickle=False, **whole)
    model = fit_expression(whole["x"], len(set(whole["classes"])), random_state=derive_seed(seed, name, dataset))
    model.save(outputs["model"])
