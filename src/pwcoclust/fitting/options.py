"""From an estimator's arguments to the checked options of a fit."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from joblib import effective_n_jobs

from ..core.structs import ROWS
from ..validation import check_choice, check_integer, check_labels, seed_entropy
from .known import row_cluster_bounds
from .matrix import Matrix
from .model import Options
from .starts import INITS


def count_threads(n_jobs: int | None) -> int:
    """None follows `joblib.parallel_config`."""
    if n_jobs is not None and (not isinstance(n_jobs, int | np.integer) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None or a non-zero integer, not {n_jobs!r}")
    return int(effective_n_jobs(n_jobs))


def read_init(init: Any, sizes: Mapping[str, Any], lengths: Sequence[int]) -> str | dict[int, np.ndarray]:
    """A kind of start, or the user's labels by axis."""
    if isinstance(init, str) or not hasattr(init, "__len__"):
        return check_choice("init", init, INITS)
    given = list(init)
    if given and np.isscalar(given[0]):  # row labels alone
        given = [given]
    if isinstance(init, dict) or not 0 < len(given) <= len(sizes):
        raise ValueError(f"init must be a name, row labels, or a tuple of labels for up to {len(sizes)} partitions")
    found = {}
    for axis, ((name, count), labels) in enumerate(zip(sizes.items(), given, strict=False)):
        if labels is not None:
            what = f"the {name.removeprefix('n_').removesuffix('_clusters')} labels"
            count = check_integer(f"{name}, for which init has labels,", count)
            found[axis] = check_labels(what, labels, lengths[axis], count)
    return found


def read_options(arguments: Mapping[str, Any]) -> Options:
    """All but `init`, which can be checked only against the matrix."""
    restarts = check_choice("empty_clusters", arguments["empty_clusters"], ("keep", "restart")) == "restart"
    max_restarts, n_init = check_integer("max_restarts", arguments["max_restarts"], least=0), arguments["n_init"]
    return Options(
        burn_in=check_integer("burn_in", arguments["burn_in"], least=0),
        n_iter=check_integer("n_iter", arguments["n_iter"]),
        n_final=check_integer("n_final", arguments["n_final"]),
        n_init=None if n_init == "auto" else check_integer("n_init ('auto' also works)", n_init),
        init="diverse",
        refine=check_choice("refine", arguments["refine"], (True, False)),
        max_restarts=max_restarts if restarts else None,
        entropy=seed_entropy(arguments["random_state"]),
    )


def possible_counts(matrix: Matrix, axis: int, name: str, counts: Iterable[Any]) -> list[int]:
    """Checked numbers of clusters for one axis, in order, less any that the known rows rule out."""
    checked, length = sorted({check_integer(name, count) for count in counts}), matrix.lengths[axis]
    if checked[-1] > length:
        noun, alias = ("row", "n_samples") if axis == ROWS else ("column", "n_features")
        raise ValueError(f"{name}={checked[-1]} asks for more clusters than the matrix has {noun}s ({alias}={length})")
    if axis != ROWS:
        return checked
    least, most = row_cluster_bounds(matrix.known_rows, length)
    if possible := [count for count in checked if least <= count <= most]:
        return possible
    if checked[-1] < least:
        raise ValueError(f"known_rows has {least} distinct labels, more than the {checked[-1]} row cluster(s)")
    raise ValueError(f"known_rows leaves rows for at most {most} clusters, but n_row_clusters is {checked[-1]}")
