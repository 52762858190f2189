"""One function for each subcommand."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from .. import simulation
from ..atomic import atomic_file, atomic_folder
from ..attributes import partition_names
from ..base import BaseCoclustering
from ..description import headline
from ..estimators import MODELS, load_model
from ..reading import Reading, read_matrix
from ..search import ICLSearch
from . import outputs
from .arguments import DEFAULT_MOST, SIZE_FLAGS


def _read(arguments: Namespace, report_to: TextIO) -> Reading:
    options = "header", "index", "sheet", "missing", "delimiter", "decimal", "encoding", "transpose"
    frame, notes = read_matrix(arguments.file, **{name: getattr(arguments, name) for name in options})
    shape = f"{len(frame):,} rows x {frame.shape[1]:,} columns, {frame.isna().to_numpy().sum():,} cells missing"
    print(f"Read {arguments.file}: {shape}", *notes, sep="\n  - ", file=report_to, flush=True)
    return Reading(frame, notes)


def _protect(inputs: Iterable[Path], targets: Iterable[Path]) -> None:
    if clash := {path.resolve() for path in inputs} & {path.resolve() for path in targets}:
        raise ValueError(f"--out would overwrite the input {clash.pop()}")


def _model(arguments: Namespace) -> tuple[BaseCoclustering, dict[str, str]]:
    """The estimator, and the parameter behind each of its size flags."""
    kind = MODELS[arguments.model.replace("-", "_")]
    flags = {flag: f"n_{name}_clusters" for flag, name in SIZE_FLAGS.items() if name in partition_names(kind._tied)}
    for flag in SIZE_FLAGS.keys() - flags.keys():
        if getattr(arguments, flag) is not None:
            raise ValueError(
                f"--{flag} does not apply to --model {arguments.model}, which takes --{', --'.join(flags)}"
            )
    _protect([arguments.file], (arguments.out / name for name in outputs.FILES))
    return kind(standardize=arguments.standardize, n_jobs=arguments.jobs, random_state=arguments.seed), flags


def _unique_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """scikit-learn refuses repeated names, which files do have: later ones get a suffix."""
    if frame.columns.is_unique:
        return frame
    repeats = frame.columns.to_series().groupby(level=0).cumcount()
    return frame.set_axis([f"{name} ({k + 1})" if k else name for name, k in repeats.items()], axis=1)


def fit(arguments: Namespace) -> None:
    model, flags = _model(arguments)
    if absent := [flag for flag in flags if getattr(arguments, flag) is None]:
        raise ValueError(f"give --{', --'.join(absent)}, or let `pwcoclust select` choose the numbers of clusters")
    frame, notes = _read(arguments, sys.stdout)
    frame = _unique_columns(frame)
    with atomic_folder(arguments.out, outputs.FILES) as folder:
        model.set_params(**{name: getattr(arguments, flag) for flag, name in flags.items()}).fit(frame)
        outputs.write_model(folder, model, frame, {"model": arguments.model, "reading": notes})
    print(headline(model), f"Results are in {arguments.out}", sep="\n")


def select(arguments: Namespace) -> None:
    model, flags = _model(arguments)
    frame, notes = _read(arguments, sys.stdout)
    frame = _unique_columns(frame)
    lengths = {flag: frame.shape[flag != "rows"] for flag in flags}
    spans = {flag: getattr(arguments, flag) or range(1, min(DEFAULT_MOST[flag], lengths[flag]) + 1) for flag in flags}
    with atomic_folder(arguments.out, outputs.FILES) as folder:
        search = ICLSearch(model, {flags[flag]: span for flag, span in spans.items()}, arguments.strategy).fit(frame)
        edges = [
            f"--{flag} {span[0]}-{span[-1]}"
            for flag, span in spans.items()
            if len(span) > 1 and search.best_params_[flags[flag]] in {span[0], span[-1]} - {1, lengths[flag]}
        ]
        details: dict[str, Any] = {"model": arguments.model, "reading": notes, "on_edge": edges}
        outputs.write_model(folder, search.best_estimator_, frame, details)
        outputs.write_search(folder, search)
    print(f"Best of {len(search.results_)} models tried:", headline(search.best_estimator_), sep="\n")
    for edge in edges:
        print(f"The best model lies on the edge of {edge}: a wider range may hold a better one.")
    print(f"Results are in {arguments.out}")


def _fitted_columns(frame: pd.DataFrame, model: BaseCoclustering) -> pd.DataFrame:
    """Columns in the fitted order: by name if both sides have names, else by position."""
    if frame.shape[1] != model.n_features_in_:
        raise ValueError(f"the model was fitted to {model.n_features_in_} columns, but the file has {frame.shape[1]}")
    fitted = getattr(model, "feature_names_in_", None)
    if fitted is None or isinstance(frame.columns, pd.RangeIndex):
        return frame.set_axis(range(frame.shape[1]) if fitted is None else fitted, axis=1)
    if absent := [name for name in fitted if name not in frame.columns]:
        raise ValueError(f"the file lacks {len(absent)} of the model's columns, first {absent[0]!r}")
    return frame[fitted]


def predict(arguments: Namespace) -> None:
    path = arguments.model / outputs.MODEL_FILE if arguments.model.is_dir() else arguments.model
    _protect([arguments.file, path], [arguments.out] if arguments.out else [])
    if arguments.out and arguments.out.is_dir():
        raise ValueError(f"--out {arguments.out} is a folder; predict writes one CSV file")
    model, frame = load_model(path), _unique_columns(_read(arguments, sys.stderr).frame)
    probabilities = model.predict_proba(_fitted_columns(frame, model))
    table = outputs.row_table(frame.index, probabilities.argmax(axis=1), probabilities)
    if arguments.out is None:
        table.to_csv(sys.stdout, index=False)
    else:
        with atomic_file(arguments.out) as partial:
            table.to_csv(partial, index=False)


def simulate(arguments: Namespace) -> None:
    means, variances = [[1, -1], [2, -2], [3, -3]], [[1, 0.5, 0.75], [2, 1.75, 0.25], [1.5, 2.25, 2.5]]
    shares = [0.3, 0.3, 0.4], [0.4, 0.6], [0.3, 0.3, 0.4]
    n, p = arguments.n, arguments.p
    drawn = simulation.simulate(
        n, p, means, variances, *shares, missing=arguments.missing_share, random_state=arguments.seed
    )
    frame = pd.DataFrame(drawn.X, [f"row{i}" for i in range(n)], [f"column{j}" for j in range(p)])
    with atomic_file(arguments.out) as partial:
        frame.to_csv(partial, float_format="%.4f", index_label="row")
    print(f"Wrote {arguments.out}: {n:,} rows x {p:,} simulated columns, with 3 row, 2 mean and 3 variance clusters")
