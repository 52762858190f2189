"""Cut the work on real data into jobs of 15 to 30 seconds, or into fewer and longer ones. No result depends on it."""

import math
from typing import Any

_FILES_PER_JOB = {"counts": 1, "unaided_counts": 2, "expression": 5, "answers": 3}


def _chunks(tasks: Any, size: int) -> list[list[Any]]:
    return [list(tasks[first : first + size]) for first in range(0, len(tasks), size)]


def _dealt(tasks: range, size: int) -> list[list[int]]:
    """In turn, since a slow protocol may run on the first few only."""
    count = math.ceil(len(tasks) / size)
    return [list(tasks[first::count]) for first in range(count)]


def analysis_batches(dataset: dict[str, Any]) -> dict[str, list[list[Any]]]:
    """Each batch's tasks, for each analysis that the data set asks for."""
    (fewest, most), (low, high) = dataset["search"]["rows"], dataset["search"]["columns"]
    counts = None, *range(low, high + 1)
    slices_per_job = max(1, 120 // ((most - fewest + 1) * (high - low + 1)))
    holdout = dataset["holdout"] or {"repeats": 0, "sizes": []}
    optima = dataset["optima"] or {"seeds": 0, "samples": 0, "seeds_per_sample": 0}
    families = dataset["families"] or {"repeats": -1}
    repeats = [[None, seed] for seed in range(optima["seeds"])]
    repeats += [[sample, seed] for sample in range(optima["samples"]) for seed in range(optima["seeds_per_sample"])]
    grid = []
    for protocol in dataset["grid_protocols"]:
        grid += _chunks([[protocol, count] for count in counts], slices_per_job * (1 if protocol == "default" else 3))
    batches = {
        "grid": grid,
        "greedy": _chunks(range(dataset["greedy_seeds"]), 3),
        "resamples": _dealt(range(dataset["resamples"]), 10),
        "twins": _chunks(range(dataset["twins"]), 10),
        "optima": _chunks(repeats, 30),
        "classes": _chunks(range(dataset["class_seeds"]), 5),
        "holdout": [[[repeat, size]] for size in holdout["sizes"] for repeat in range(holdout["repeats"])],
        "centring": _chunks(range(dataset["centring"]["repeats"] if dataset["centring"] else 0), 3),
        "families": _chunks(range(-1, families["repeats"]), 2 if dataset["family"] == "gaussian" else 6),
    }
    return {analysis: parts for analysis, parts in batches.items() if parts}


def collection_batches(collection: dict[str, Any]) -> list[list[str]]:
    """The names of each batch's files."""
    return _chunks(list(collection["files"]), _FILES_PER_JOB[collection["kind"]])


def merged(batches: list[list[Any]], number: int, count: int) -> list[Any]:
    """The tasks of one of `count` jobs, each of which takes some batches that follow each other."""
    own = batches[number * len(batches) // count : (number + 1) * len(batches) // count]
    return [task for batch in own for task in batch]
