"""From an estimator and its input to what `fitting` takes."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import effective_n_jobs
from sklearn.utils.validation import validate_data

from ..families.ordinal import Ordinal
from ..fitting.known import row_cluster_bounds
from ..fitting.matrix import Matrix, Moments, find_moments, prepare, reject_infinities
from ..fitting.model import Options
from ..fitting.starts import INITS
from ..validation import check_choice, check_cluster_count, check_integer, check_labels, check_names, seed_entropy
from .containers import plain, to_floats
from .diagnostics import warn_about_values
from .known_rows import Known, read_known
from .levels import encode, find_levels
from .structure import family, structure
from .units import learn_units


class Problem(NamedTuple):
    matrix: Matrix
    options: Options
    known: Known
    moments: Moments  # in the data's units


def count_threads(n_jobs: Any) -> int:
    """None follows `joblib.parallel_config`."""
    if n_jobs is not None and (not isinstance(n_jobs, int | np.integer) or n_jobs == 0):
        raise ValueError(f"n_jobs must be None or a non-zero integer, not {n_jobs!r}")
    return int(effective_n_jobs(n_jobs))


def read_values(model: Any, X: Any, *, reset: bool = False) -> np.ndarray:
    """X as floats: positions among the levels, if the model is ordinal. `reset` makes it the fitted matrix."""
    X = plain(X)
    if reset and model.FAMILY is Ordinal:
        model.levels_ = find_levels(X, model.levels)
    values = encode(X, model.levels_) if hasattr(model, "levels_") else to_floats(X)
    is_frame = isinstance(X, pd.DataFrame)
    validate_data(model, X if is_frame else values, reset=reset, skip_check_array=True)
    if is_frame and reset:
        model.row_names_, model.column_names_ = (np.array(list(map(str, axis)), object) for axis in X.axes)
    elif is_frame:  # scikit-learn compares only names that are strings
        check_names("column", X.columns, getattr(model, "column_names_", None))
    if not reset:
        reject_infinities(values)
    return values


def _start(model: Any, shape: tuple[int, ...]) -> str | dict[int, np.ndarray]:
    if isinstance(model.init, str) or not hasattr(model.init, "__len__"):
        return check_choice("init", model.init, INITS)
    names, given = structure(model).partitions, list(model.init)
    given = [given] if given and np.isscalar(given[0]) else given
    if isinstance(model.init, dict) or not 0 < len(given) <= len(names):
        raise ValueError(f"init must be a name, row labels, or a tuple of ({', '.join(names)}) labels")
    counts = [check_integer(name, getattr(model, name)) for name in structure(model).size_names]
    return {
        axis: check_labels(f"the {names[axis]} labels", labels, shape[min(axis, 1)], counts[axis])
        for axis, labels in enumerate(given)
        if labels is not None
    }


def _options(model: Any, shape: tuple[int, ...]) -> Options:
    return Options(
        burn_in=check_integer("burn_in", model.burn_in, least=0),
        n_iter=check_integer("n_iter", model.n_iter),
        n_final=check_integer("n_final", model.n_final),
        n_init=None if model.n_init == "auto" else check_integer("n_init ('auto' also works)", model.n_init),
        init=_start(model, shape),
        refine=check_choice("refine", model.refine, (True, False)),
        weighted=check_choice("mean_update", model.mean_update, ("paper", "weighted")) == "weighted",
        entropy=seed_entropy(model.random_state),
    )


def pose(model: Any, X: Any, known_rows: Any = None) -> Problem:
    """Make the model forget any earlier fit, then take in the matrix, its names and its units."""
    for name in [name for name in vars(model) if name.endswith("_")]:
        delattr(model, name)
    check_choice("shared_partition", model.shared_partition, (False, True))
    original = read_values(model, X, reset=True)
    moments = find_moments(original)
    known = read_known(known_rows, getattr(model, "row_names_", None), len(original))
    values = learn_units(model, original)
    matrix = prepare(values, family(model), moments if values is original else find_moments(values), known.codes)
    warn_about_values(model, original, moments)
    return Problem(matrix, _options(model, values.shape), known, moments)


def possible_counts(problem: Problem, name: str, counts: list[Any]) -> list[int]:
    """Checked numbers of clusters, less any numbers of row clusters that the known rows rule out."""
    counts = sorted({check_integer(name, count) for count in counts})
    check_cluster_count(name, counts[-1], problem.matrix.shape)
    least, most = row_cluster_bounds(problem.known.codes, problem.matrix.shape[0])
    if possible := [count for count in counts if name != "n_row_clusters" or least <= count <= most]:
        return possible
    if counts[-1] < least:
        raise ValueError(f"known_rows has {least} distinct labels, more than the {counts[-1]} row cluster(s)")
    raise ValueError(f"known_rows leaves rows for at most {most} clusters, but n_row_clusters is {counts[-1]}")
