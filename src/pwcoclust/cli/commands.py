"""One function for each subcommand."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd

from .. import simulation
from ..atomic import atomic_folder
from ..describing.summary import headline
from ..estimators.base import BaseCoclustering
from ..model_file import load_model
from ..reading import read_matrix
from ..reading.labels import read_labels
from ..sparse_frame import SparseFrame
from . import advice, modelling, outputs
from .arguments import in_flags
from .estimator import model_and_sizes
from .new_rows import Frame, fitted_columns, known_layout, with_column_names

_READING_OPTIONS = (
    "header",
    "index",
    "sheet",
    "missing",
    "delimiter",
    "decimal",
    "encoding",
    "transpose",
    "skip_rows",
    "skip_columns",
    "long",
)
_MOST_CLASSES = 16  # row names that repeat among so few are drawn as classes


def _read(arguments: Namespace, model: BaseCoclustering, report_to: TextIO, **known: Any) -> tuple[Frame, list[str]]:
    options = {name: getattr(arguments, name) for name in _READING_OPTIONS}
    options |= {name: value for name, value in known.items() if options.get(name) is None}
    frame, notes = read_matrix(
        arguments.file, sparse=model.READS == "counts", answers=model.READS == "answers", **options
    )
    n_missing = np.isnan(frame.values.data).sum() if isinstance(frame, SparseFrame) else frame.isna().to_numpy().sum()
    shape = f"{len(frame):,} rows x {frame.shape[1]:,} columns, {n_missing:,} cells missing"
    print(f"Read {arguments.file}: {shape}", *notes, sep="\n  - ", file=report_to, flush=True)
    return _unique_columns(frame), notes


def _protect(inputs: Iterable[Path], targets: Iterable[Path]) -> None:
    if clash := {path.resolve() for path in inputs} & {path.resolve() for path in targets}:
        raise ValueError(f"--out would overwrite the input {clash.pop()}")


def _unique_columns(frame: Frame) -> Frame:
    """scikit-learn refuses repeated names, which files do have: later ones get a suffix."""
    if frame.columns.is_unique:
        return frame
    repeats = frame.columns.to_series().groupby(level=0).cumcount()
    return with_column_names(frame, pd.Index([f"{name} ({k + 1})" if k else name for name, k in repeats.items()]))


def _labels(path: Path | None, names: pd.Index, noun: str) -> pd.DataFrame | None:
    return None if path is None else read_labels(path, list(map(str, names)), noun)


def _known_rows(path: Path | None, names: pd.Index) -> list[Any] | None:
    if (table := _labels(path, names, "row")) is None:
        return None
    texts = ["-1" if pd.isna(label) else label for label in table.iloc[:, 0]]
    whole = all(re.fullmatch(r"-?(0|[1-9]\d*)(\.0*)?", text) for text in texts)
    return [int(text.split(".")[0]) for text in texts] if whole else texts


def _annotations(arguments: Namespace, frame: Frame) -> dict[str, Any]:
    rows = _labels(arguments.row_annotations, frame.index, "row")
    if rows is None and 1 < frame.index.nunique() <= min(_MOST_CLASSES, len(frame) / 3):
        rows = frame.index.to_numpy()
    columns = _labels(arguments.column_annotations, frame.columns, "column")
    return {"row_annotations": rows, "column_annotations": columns}


def fit(arguments: Namespace) -> None:
    model, sizes = model_and_sizes(arguments)
    label_files = arguments.known_rows, arguments.row_annotations, arguments.column_annotations
    _protect([arguments.file, *filter(None, label_files)], (arguments.out / name for name in outputs.FILES))
    frame, notes = _read(arguments, model, sys.stdout)
    if model.READS == "numbers" and not (arguments.preset or arguments.normalize):
        for sentence in advice.advise_on_values(frame):
            print(sentence, flush=True)
    elif model.READS == "answers":
        for sentence in advice.advise_on_names(frame.columns):
            print(sentence, flush=True)
    known, annotations = _known_rows(arguments.known_rows, frame.index), _annotations(arguments, frame)
    with atomic_folder(arguments.out, outputs.FILES) as folder:
        result = modelling.run(arguments, model, sizes, frame, known)
        details = {name: getattr(arguments, name) for name in ("model", "family", "preset")} | {"reading": notes}
        if result.tried is not None:
            details |= {"criterion": "marginal" if "marginal_bic" in result.tried else "icl", "on_edge": result.edges}
            outputs.write_search(folder, result.tried)
        remarks = [*result.remarks, *advice.advise_on_fit(arguments, result.model, frame)]
        outputs.write_labels(folder, result.model, frame)
        outputs.write_model(folder, result.model, arguments.missing, details | {"remarks": remarks})
        outputs.write_picture(folder, result.model, frame, annotations)
        outputs.write_dendrogram(folder, result.model)
        if arguments.reordered or (arguments.reordered is None and outputs.is_small(frame)):
            outputs.write_reordered(folder, result.model.reorder(frame))
        elif arguments.reordered is None:
            remarks.append(f"reordered.csv is left out past {outputs.REORDERED_CELLS:,} cells; --reordered writes it.")
    if result.tried is not None:
        print(f"Best of {len(result.tried)} models tried:")
    print(in_flags(headline(result.model)), *remarks, f"Results are in {arguments.out}", sep="\n")


select = fit  # they differ in their flags alone


def predict(arguments: Namespace) -> None:
    path = arguments.model / outputs.MODEL_FILE if arguments.model.is_dir() else arguments.model
    _protect([arguments.file, path], [arguments.out] if arguments.out else [])
    model = load_model(path)
    arguments.missing += list(getattr(model, "missing_codes_", []))
    frame, _ = _read(arguments, model, sys.stderr, **known_layout(model))
    rows: Any = fitted_columns(frame, model, bool(arguments.long), arguments.allow_absent_columns)
    probabilities = model.predict_proba(rows)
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
