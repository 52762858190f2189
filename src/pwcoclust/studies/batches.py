"""How many jobs a study is cut into, and what each asks a cluster for. No result depends on it."""

import math
from typing import Any

from .design import Study
from .factors import Point
from .functions import Function
from .models import Model

_JOB_SECONDS = 22  # starting a job costs a few, and this cuts the paper's fits into about as many jobs as it had cores
_MOST_JOBS = 100
_FAMILY_COST = {"gaussian": 1, "ordinal": 2, "student_t": 4.5, "skew_t": 6, "negative_binomial": 20}
_BASELINE_CHAINS = 12
_PLAIN_NUMPY_CHAINS = 300  # the cost of one chain of paper.py, in chains of the engine
_TYPICAL_LENGTH = 100  # of a matrix whose generator is told neither n nor p
_SAFETY = 4  # a node may be this much slower than the estimate


def _shape(study: Study, point: Point) -> tuple[int, int]:
    values = study.values_at(point)
    return values.get("n", _TYPICAL_LENGTH), values.get("p", _TYPICAL_LENGTH)


def _sizes_tried(widths: list[int], strategy: str) -> float:
    return {"recovery": 0, "greedy": 1.3 * sum(widths), "lookahead": 45, "exhaustive": math.prod(widths)}[strategy]


def _chains(model: Model, search: dict[str, range], options: dict[str, Any]) -> float:
    """About how many single chains a model's fit and search come to."""
    searched = _sizes_tried([len(search[name]) for name in model.size_names], options["strategy"]) if search else 0
    if options.get("refine", True):
        chains = 10 + 4 * searched
    else:  # a size that is too large uses up its restarts, though each is given up early
        chains = 1 + searched * (3 if options.get("empty_clusters") == "restart" else 1)
    return chains * _FAMILY_COST.get(model.family, 2)


def _fit_seconds(study: Study, point: Point, method: Function, protocol: str) -> float:
    if method.is_own:
        return study.setting["seconds_per_fit"]
    (n, p), search = _shape(study, point), study.search_at(point, method)
    chains: float = _BASELINE_CHAINS
    if isinstance(method.call, Model):
        chains = _chains(method.call, search, study.options_at(point, protocol))
    elif method.name == "paper":
        widths = [len(own) for own in search.values()]
        chains = _PLAIN_NUMPY_CHAINS * (1 + _sizes_tried(widths, study.strategy_at(point)))
    return chains * (1.8e-3 + 2e-6 * (n + 3 * p) + 1e-8 * n * p)


def expected_seconds(study: Study) -> float:
    """A rough cost of the whole study on one core."""
    replicates, fewer = study.setting["replicates"], study.setting["fewer_replicates"]
    return sum(
        _fit_seconds(study, point, method, protocol)
        * (min(replicates, fewer.get(protocol, replicates)) if method.asks_for("options") else replicates)
        for point in study.points
        for method, protocol in study.runs(0)
    )


def count_batches(study: Study) -> int:
    """The number of jobs on a cluster. On one machine, the workflow's `count_jobs` may lower it."""
    n_data_sets = len(study.designs) * study.setting["replicates"]
    return max(1, min(_MOST_JOBS, n_data_sets, math.ceil(expected_seconds(study) / _JOB_SECONDS)))


def minutes_to_ask(study: Study, n_batches: int) -> int:
    """With time for starting, and for compiling on a node that has no cache."""
    n_data_sets = len(study.designs) * study.setting["replicates"]
    share = math.ceil(n_data_sets / n_batches) / n_data_sets
    return 5 + math.ceil(_SAFETY * share * expected_seconds(study) / 60)


def megabytes_to_ask(study: Study) -> int:
    """A fit holds up to ten copies of its matrix, beside the libraries."""
    cells = max(math.prod(_shape(study, point)) for point in study.points)
    return study.setting["mem_mb"] or 1500 + 10 * 8 * cells // 2**20
