"""One function for each subcommand."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from .. import simulation
from ..atomic import atomic_folder
from ..estimators import load_model
from ..estimators.coclustering import BaseCoclustering
from ..estimators.description import headline
from ..reading import Reading, read_matrix
from ..reading.labels import read_labels
from ..validation import are_positions
from . import modelling, outputs
from .advice import advise


def _read(arguments: Namespace, report_to: TextIO) -> Reading:
    options: tuple[str, ...] = "header", "index", "sheet", "missing", "delimiter", "decimal", "encoding", "transpose"
    options += "skip_rows", "skip_columns", "long"
    frame, notes = read_matrix(arguments.file, **{name: getattr(arguments, name) for name in options})
    shape = f"{len(frame):,} rows x {frame.shape[1]:,} columns, {frame.isna().to_numpy().sum():,} cells missing"
    print(f"Read {arguments.file}: {shape}", *notes, sep="\n  - ", file=report_to, flush=True)
    return Reading(frame, notes)


def _protect(inputs: Iterable[Path], targets: Iterable[Path]) -> None:
    if clash := {path.resolve() for path in inputs} & {path.resolve() for path in targets}:
        raise ValueError(f"--out would overwrite the input {clash.pop()}")


def _unique_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """scikit-learn refuses repeated names, which files do have: later ones get a suffix."""
    if frame.columns.is_unique:
        return frame
    repeats = frame.columns.to_series().groupby(level=0).cumcount()
    return frame.set_axis([f"{name} ({k + 1})" if k else name for name, k in repeats.items()], axis=1)


def _labels(path: Path | None, names: pd.Index, noun: str) -> pd.DataFrame | None:
    return None if path is None else read_labels(path, list(map(str, names)), noun)


def _known_rows(path: Path | None, names: pd.Index) -> list[Any] | None:
    if (table := _labels(path, names, "row")) is None:
        return None
    texts = ["-1" if pd.isna(label) else label for label in table.iloc[:, 0]]
    whole = all(re.fullmatch(r"-?(0|[1-9]\d*)(\.0*)?", text) for text in texts)
    return [int(text.split(".")[0]) for text in texts] if whole else texts


def fit(arguments: Namespace) -> None:
    model, sizes = modelling.model_and_sizes(arguments)
    label_files = arguments.known_rows, arguments.row_annotations, arguments.column_annotations
    _protect([arguments.file, *filter(None, label_files)], (arguments.out / name for name in outputs.FILES))
    frame, notes = _read(arguments, sys.stdout)
    known = _known_rows(arguments.known_rows, frame.index)
    annotations = {
        "row_annotations": _labels(arguments.row_annotations, frame.index, "row"),
        "column_annotations": _labels(arguments.column_annotations, frame.columns, "column"),
    }
    if arguments.row_annotations is None and 1 < frame.index.nunique() <= min(16, len(frame) / 3):
        annotations["row_annotations"] = frame.index.to_numpy()  # names that repeat so often are classes
    named = _unique_columns(frame)
    with atomic_folder(arguments.out, outputs.FILES) as folder:
        result = modelling.run(arguments, model, sizes, named, known)
        details = {name: getattr(arguments, name) for name in ("model", "family", "preset")} | {"reading": notes}
        if result.tried is not None:
            details |= {"criterion": "marginal" if "marginal_bic" in result.tried else "icl", "on_edge": result.edges}
            outputs.write_search(folder, result.tried)
        outputs.write_model(folder, result.model, named, arguments.missing, details)
        outputs.write_picture(folder, result.model, named, annotations)
        remarks = [*result.remarks, *advise(arguments, result.model, named)]
        if arguments.reordered or (arguments.reordered is None and frame.size <= outputs.REORDERED_CELLS):
            outputs.write_reordered(folder, result.model.reorder(named))
        elif arguments.reordered is None:
            remarks.append(f"reordered.csv is left out past {outputs.REORDERED_CELLS:,} cells; --reordered writes it.")
    if result.tried is not None:
        print(f"Best of {len(result.tried)} models tried:")
    print(headline(result.model), *remarks, f"Results are in {arguments.out}", sep="\n")


select = fit  # they differ in their flags alone


def _match_names(frame: pd.DataFrame, fitted: list[str], long: bool) -> pd.DataFrame:
    absent, extra = set(fitted) - set(frame.columns), set(frame.columns) - set(fitted)
    if not extra and (long or not absent):  # a long table need not mention every column
        return frame.reindex(columns=fitted)
    if are_positions(fitted) and not long:
        return frame
    if absent and set(frame.index) >= set(fitted):
        raise ValueError("the model's columns are the rows here; see --transpose")
    if absent and not long:
        raise ValueError(f"the file lacks {len(absent)} of the model's columns, such as {min(absent)!r}")
    hint = "" if long else "; see --skip-column"
    raise ValueError(f"the model lacks {len(extra)} of the file's columns, such as {min(extra)!r}{hint}")


def _fitted_columns(frame: pd.DataFrame, model: BaseCoclustering, long: bool) -> pd.DataFrame:
    """Columns in the fitted order: by name if both sides have names, else by position."""
    if hasattr(model, "column_names_") and not isinstance(frame.columns, pd.RangeIndex):
        frame = _match_names(frame, list(model.column_names_), long)
    if frame.shape[1] != model.n_features_in_:
        raise ValueError(f"the model was fitted to {model.n_features_in_} columns, but the file has {frame.shape[1]}")
    return frame.set_axis(getattr(model, "feature_names_in_", range(frame.shape[1])), axis=1)


def predict(arguments: Namespace) -> None:
    path = arguments.model / outputs.MODEL_FILE if arguments.model.is_dir() else arguments.model
    _protect([arguments.file, path], [arguments.out] if arguments.out else [])
    model = load_model(path)
    arguments.missing += list(getattr(model, "missing_codes_", []))
    frame = _unique_columns(_read(arguments, sys.stderr).frame)
    probabilities = model.predict_proba(_fitted_columns(frame, model, bool(arguments.long)))
    table = outputs.row_table(model, frame.index, probabilities.argmax(axis=1), probabilities)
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
