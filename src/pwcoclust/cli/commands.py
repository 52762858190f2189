"""One function for each subcommand."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from .. import simulation
from ..atomic import atomic_folder
from ..estimators.attributes import partition_names
from ..estimators.coclustering import BaseCoclustering
from ..estimators.description import headline
from ..estimators.gaussian import MODELS, load_model
from ..reading import Reading, read_matrix
from ..search import ICLSearch
from ..validation import are_positions
from . import outputs
from .arguments import DEFAULT_MOST, SIZE_FLAGS


def _read(arguments: Namespace, report_to: TextIO) -> Reading:
    options: tuple[str, ...] = "header", "index", "sheet", "missing", "delimiter", "decimal", "encoding", "transpose"
    options += "skip_rows", "skip_columns"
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
        outputs.write_model(folder, model, frame, arguments.missing, {"model": arguments.model, "reading": notes})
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
        outputs.write_model(folder, search.best_estimator_, frame, arguments.missing, details)
        outputs.write_search(folder, search)
    print(f"Best of {len(search.results_)} models tried:", headline(search.best_estimator_), sep="\n")
    for edge in edges:
        print(f"The best model lies on the edge of {edge}: a wider range may hold a better one.")
    print(f"Results are in {arguments.out}")


def _fitted_columns(frame: pd.DataFrame, model: BaseCoclustering) -> pd.DataFrame:
    """Columns in the fitted order: by name if both sides have names, else by position."""
    fitted = getattr(model, "column_names_", None)
    if fitted is not None and not isinstance(frame.columns, pd.RangeIndex):
        absent, extra = set(fitted) - set(frame.columns), set(frame.columns) - set(fitted)
        if not absent and not extra:
            frame = frame[fitted]
        elif not are_positions(fitted) and absent:
            raise ValueError(f"the file lacks {len(absent)} of the model's columns, such as {min(absent)!r}")
        elif not are_positions(fitted):
            raise ValueError(
                f"the model lacks {len(extra)} of the file's columns, such as {min(extra)!r}; see --skip-column"
            )
    if frame.shape[1] != model.n_features_in_:
        raise ValueError(f"the model was fitted to {model.n_features_in_} columns, but the file has {frame.shape[1]}")
    return frame.set_axis(getattr(model, "feature_names_in_", range(frame.shape[1])), axis=1)


def predict(arguments: Namespace) -> None:
    path = arguments.model / outputs.MODEL_FILE if arguments.model.is_dir() else arguments.model
    _protect([arguments.file, path], [arguments.out] if arguments.out else [])
    model = load_model(path)
    arguments.missing += list(getattr(model, "missing_codes_", []))
    frame = _unique_columns(_read(arguments, sys.stderr).frame)
    probabilities = model.predict_proba(_fitted_columns(frame, model))
    table = outputs.row_table(frame.index, probabilities.argmax(axis=1), probabilities)
    if arguments.out is None:
        table.to_csv(sys.stdout, index=False)
    else:
        outputs.write_csv(table, arguments.out, index=False)


def simulate(arguments: Namespace) -> None:
    means, variances = [[1, -1], [2, -2], [3, -3]], [[1, 0.5, 0.75], [2, 1.75, 0.25], [1.5, 2.25, 2.5]]
    shares = [0.3, 0.3, 0.4], [0.4, 0.6], [0.3, 0.3, 0.4]
    n, p = arguments.n, arguments.p
    if min(n, p) < 4:
        raise ValueError("--n and --p must be at least 4, to fill every cluster")
    drawn = simulation.simulate(
        n, p, means, variances, *shares, missing=arguments.missing_share, random_state=arguments.seed
    )
    frame = pd.DataFrame(drawn.X, [f"row{i}" for i in range(n)], [f"column{j}" for j in range(p)])
    outputs.write_csv(frame, arguments.out, float_format="%.4f", index_label="row")
    print(f"Wrote {arguments.out}: {n:,} rows x {p:,} simulated columns, with 3 row, 2 mean and 3 variance clusters")
