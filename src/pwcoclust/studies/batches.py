"""Cut the work into jobs of 15 to 30 seconds: starting a job costs far more than a fit. No result depends on it."""

import math
from typing import Any

from .sweeps import MODELS, Setting, partitions, points, protocols_of

_JOB_SECONDS = 22  # which cuts the paper's fits into about as many jobs as it had cores, 25
_FILES_PER_JOB = {"counts": 1, "unaided_counts": 2, "expression": 5, "answers": 3}
_FAMILY_COST = {"gaussian": 1, "ordinal": 2, "student_t": 4.5, "skew_t": 6, "negative_binomial": 20}


def _chains(setting: Setting, method: str, options: dict[str, Any]) -> float:
    """About how many single chains a model's fit and search come to."""
    widths = [high - low + 1 for low, high in (setting["search"].get(name, (1, 0)) for name in partitions(method))]
    strategy = str(options.get("strategy", setting["study"]))
    searched = {"recovery": 0, "greedy": 1.3 * sum(widths), "lookahead": 45, "exhaustive": math.prod(widths)}[strategy]
    if options.get("refine", True):
        chains = 10 + 4 * searched
    else:  # a size that is too large uses up its restarts, though each is given up early
        chains = 1 + searched * (3 if options.get("empty_clusters") == "restart" else 1)
    return chains * _FAMILY_COST.get(MODELS[method][0], 2)


def _seconds(setting: Setting, point: dict[str, float], replicate: int) -> float:
    """A rough cost of one replicate."""
    n, p = ((setting | point)[axis] for axis in "np")
    protocols = [setting["options"][name] for name in protocols_of(setting, replicate)]
    chains = sum(
        sum(_chains(setting, m, each) for each in protocols) if m in MODELS else 12 for m in setting["methods"]
    )
    return chains * (1.8e-3 + 2e-6 * (n + 3 * p) + 1e-8 * n * p)


def _dealt(tasks: list[Any], count: float) -> list[list[Any]]:
    """Dealt out in turn, so that batches cost about the same."""
    count = min(len(tasks), math.ceil(count))
    return [tasks[first::count] for first in range(count)]


def simulation_batches(setting: Setting) -> list[list[tuple[dict[str, float], int]]]:
    """Each batch's (point, replicate) pairs."""
    tasks = [(point, replicate) for point in points(setting) for replicate in range(setting["replicates"])]
    return _dealt(tasks, sum(_seconds(setting, *task) for task in tasks) / _JOB_SECONDS)


def _chunks(tasks: Any, size: int) -> list[list[Any]]:
    return [list(tasks[first : first + size]) for first in range(0, len(tasks), size)]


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
        "resamples": _dealt(list(range(dataset["resamples"])), dataset["resamples"] / 10),
        "optima": _chunks(repeats, 30),
        "classes": _chunks(range(dataset["class_seeds"]), 5),
        "holdout": [[[repeat, size]] for size in holdout["sizes"] for repeat in range(holdout["repeats"])],
        "centring": _chunks(range(dataset["centring"]["repeats"] if dataset["centring"] else 0), 3),
        "families": _chunks(range(-1, families["repeats"]), 2 if dataset["family"] == "gaussian" else 6),
    }
    return {analysis: parts for analysis, parts in batches.items() if parts}


def collection_batches(collection: dict[str, Any]) -> list[dict[str, Any]]:
    return list(map(dict, _chunks(list(collection["files"].items()), _FILES_PER_JOB[collection["kind"]])))
