"""Cut the work into jobs of several seconds: starting a job costs far more than a fit. No result depends on it."""

import math
from typing import Any

from .sweeps import Setting, points

_JOB_SECONDS = 11
_MODELS = ("traditional", "parameter_wise")
_PROTOCOLS = ("default", "single_chain")


def _seconds(setting: Setting, point: dict[str, float]) -> float:
    """A rough cost of one replicate."""
    n, p = ((setting | point)[axis] for axis in "np")
    chain = 2e-3 + 3e-6 * (n + 2 * p) + 1e-8 * n * p
    widths = [high - low + 1 for name, (low, high) in setting["search"].items() if name != "n_column_clusters"]
    searched = {"recovery": 0, "greedy": sum(widths) // 2, "exhaustive": math.prod(widths)}[setting["study"]]
    protocols = [setting["options"][name] for name in setting["protocols"]]
    chains = sum(8 + 3 * searched if options.get("refine", True) else 2 + searched for options in protocols)
    return sum(chain * (chains if method in _MODELS else 15) for method in setting["methods"])


def simulation_batches(setting: Setting) -> list[list[tuple[dict[str, float], int]]]:
    """Each batch's (point, replicate) pairs. They are dealt out in turn, so batches cost about the same."""
    tasks = [(point, replicate) for point in points(setting) for replicate in range(setting["replicates"])]
    count = min(len(tasks), math.ceil(sum(_seconds(setting, point) for point, _ in tasks) / _JOB_SECONDS))
    return [tasks[first::count] for first in range(count)]


def _chunks(tasks: list[Any], size: int) -> list[list[Any]]:
    return [tasks[first : first + size] for first in range(0, len(tasks), size)]


def analysis_batches(dataset: dict[str, Any]) -> dict[str, list[list[dict[str, Any]]]]:
    """Each batch's tasks, as keyword arguments of the analysis."""
    low, high = dataset["search"]["columns"]
    slices: list[dict[str, Any]] = [{"n_means": None}, *({"n_means": count} for count in range(low, high + 1))]
    default, single = ([part | {"protocol": protocol} for part in slices] for protocol in _PROTOCOLS)
    holdout = dataset["holdout"] or {"repeats": 0, "sizes": []}
    batches = {
        "grid": _chunks(default, 1) + _chunks(single, 3),
        "greedy": _chunks([{"repeat": k} for k in range(dataset["greedy_seeds"])], 2),
        "resamples": _chunks([{"resample": k} for k in range(dataset["resamples"])], 6),
        "classes": _chunks([{"repeat": k} for k in range(dataset["class_seeds"])], 5),
        "holdout": [[{"repeat": k, "size": size}] for size in holdout["sizes"] for k in range(holdout["repeats"])],
    }
    return {analysis: parts for analysis, parts in batches.items() if parts}
