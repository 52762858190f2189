"""The paper's two searches on a real data set."""

from typing import Any

import pandas as pd

from ...datasets.sample import Sample, Spec
from ...studies import estimators as methods
from ...workflow import csv_files
from ...workflow.job import Inputs, Outputs


def search_grid(inputs: Inputs, outputs: Outputs, spec: Spec, slices: list[Any]) -> None:
    """Each slice is a protocol and a number of mean clusters, or None for the traditional model's whole grid.

    Neighbours help each other within a slice; the slices are independent so that they can run at once.
    """
    sample, records = Sample.read(inputs, spec), []
    traditional, (rows, columns, _) = sample.bounds().values()
    for protocol, n_means in slices:
        if n_means is None or n_means <= columns[1]:
            bounds = traditional if n_means is None else [rows, [n_means, n_means], columns]
            found = methods.search(sample.x, bounds, "exhaustive", spec["options"][protocol], sample.seed("fit"))
            if found is None:
                continue
            table = methods.tried(found).drop(columns=["on_path", "complete_loglik"])
            records += [{"protocol": protocol} | record for record in table.to_dict("records")]
    csv_files.write(pd.DataFrame(records), outputs["table"])


def search_greedily(inputs: Inputs, outputs: Outputs, spec: Spec, repeats: list[int]) -> None:
    """Keeps every model tried for the first seed, and for the others the path alone."""
    sample, records = Sample.read(inputs, spec), []
    for repeat in repeats:
        for protocol in spec["protocols"]:
            options = spec["options"][protocol]
            for bounds in sample.bounds().values():
                found = methods.search(sample.x, bounds, "greedy", options, sample.seed("greedy", repeat))
                if found is None:
                    continue
                table = methods.tried(found).filter(regex="model|_clusters|icl_bic|n_parameters|on_path")
                table["chosen"] = table.index == table.index[table["on_path"]][-1]
                kept = table[table["on_path"] | (repeat == 0)].to_dict("records")
                records += [{"protocol": protocol, "repeat": repeat} | record for record in kept]
    csv_files.write(records, outputs["table"])
