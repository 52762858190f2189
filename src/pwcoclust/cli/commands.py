"""One function for each subcommand."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from .. import simulation
from ..describing.names import cluster_names, column_names, shown_names
from ..describing.reproducibility import describe_stability
from ..describing.summary import headline
from ..estimators.base import BaseCoclustering
from ..model_file import load_model
from ..reading import Reading
from ..reading.label_files import read_labels
from ..report.page import Run, write_page
from ..report.pictures import draw_pictures
from ..utils.csv_output import write_table
from ..utils.quick_start import no_garbage_collection
from . import advice, modelling, outputs
from .estimator import Sizes, model_and_sizes
from .inputs import print_doubts, print_lines_to_correct, read_for_fit, read_new_rows
from .new_rows import Frame, fitted_columns
from .result_folder import MODEL_FILE, REPORT_FILE, RESULT_FILES, ResultFolder
from .wording import FlagWording

_MOST_CLASSES = 16  # row names that repeat among so few are drawn as classes


def _protect(inputs: Iterable[Path], targets: Iterable[Path]) -> None:
    if clash := {path.resolve() for path in inputs} & {path.resolve() for path in targets}:
        raise ValueError(f"--out would overwrite the input {clash.pop()}")


def _users_words(arguments: Namespace, reading: Reading) -> Iterator[Any]:
    """All that a message could quote from the command line or the file."""
    yield from (arguments.command_line, *reading.frame.index.tolist(), *reading.frame.columns.tolist())
    for table in (reading.codebook.drop(columns="why"), reading.described.select_dtypes("category")):
        yield from pd.unique(table.to_numpy(object).ravel())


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
    inputs = arguments.file, arguments.codebook, *label_files
    _protect(filter(None, inputs), (arguments.out / name for name in RESULT_FILES))
    results = ResultFolder(arguments.out, arguments.codebook)
    reading = read_for_fit(arguments, model)
    hints: list[str] = []
    if model.READS == "numbers" and not (arguments.preset or arguments.normalize):
        hints += advice.advise_on_values(reading.frame)
        for sentence in hints:
            print(sentence, flush=True)
    try:
        _fit_and_write(arguments, model, sizes, reading, hints, results)
    except ValueError as error:
        if model.READS == "answers" and "levels" in str(error):
            print_lines_to_correct(reading)
        raise
    finally:  # a doubt may well be the reason why the fit failed
        print_doubts(reading, sys.stdout)


def _fit_and_write(
    arguments: Namespace,
    model: BaseCoclustering,
    sizes: Sizes,
    reading: Reading,
    hints: list[str],
    results: ResultFolder,
) -> None:
    frame = reading.frame
    known, annotations = _known_rows(arguments.known_rows, frame.index), _annotations(arguments, frame)
    in_flags = FlagWording([*_users_words(arguments, reading), *(known or ())])
    with results.staging() as folder, in_flags.applied():
        model, tried, edges, remarks = modelling.run(arguments, model, sizes, frame, known)
        doubts = [*reading.doubts, *hints, *in_flags.warned]
        stability, unassessed = modelling.assess(arguments, model, frame)
        remarks = [*remarks, *unassessed, *advice.advise_on_fit(arguments, model, frame)]

        run = Run(arguments.file.name, arguments.command_line, doubts, reading.notes, list(remarks), tried, in_flags)
        profiles = model.profiles(frame, reading.described if reading.described.shape[1] else None)
        with no_garbage_collection():
            pictures = draw_pictures(model, frame, profiles, stability, tried, **annotations)
        write_page(folder / REPORT_FILE, model, frame, profiles, stability, pictures, run)
        write_table(profiles, folder / "profiles.csv", index=False, float_format="%.6g")
        for name, picture in pictures.items():
            (folder / f"{name}.png").write_bytes(picture)

        details = {name: getattr(arguments, name) for name in ("model", "family", "preset")}
        details |= {"reading": reading.notes, "doubts": reading.doubts}
        if tried is not None:
            details |= {"criterion": "marginal" if "marginal_bic" in tried else "icl", "on_edge": edges}
            write_table(tried, folder / "search.csv", index=False)
        if stability is not None:
            outputs.write_stability(folder, model, stability)
            remarks = [" ".join(describe_stability(model, stability)), *remarks]
        outputs.write_labels(folder, model, frame, stability)
        outputs.write_codebook(folder / "codebook.csv", model)
        codebook = results.name_codebook(folder / "codebook.csv")
        remarks.append(f"{codebook} says how each column was read; to change that, edit it and pass --codebook.")
        model.save(folder / MODEL_FILE)
        if arguments.reordered or (arguments.reordered is None and outputs.is_small(frame)):
            outputs.write_reordered(folder, model.reorder(frame))
        elif arguments.reordered is None:
            remarks.append(f"reordered.csv is left out past {outputs.REORDERED_CELLS:,} cells; --reordered writes it.")
        results.write_summary(folder, outputs.summarise(model) | details | {"remarks": remarks})
    if tried is not None:
        print(f"Best of {len(tried)} models tried:")
    ending = f"Results are in {arguments.out}; begin with {arguments.out / REPORT_FILE}"
    print(in_flags(headline(model, profiles)), *remarks, *results.remarks, ending, sep="\n")


select = fit  # they differ in their flags alone


def predict(arguments: Namespace) -> None:
    path = arguments.model / MODEL_FILE if arguments.model.is_dir() else arguments.model
    _protect(filter(None, [arguments.file, arguments.codebook, path]), [arguments.out] if arguments.out else [])
    model = load_model(path)
    reading = read_new_rows(arguments, model)
    frame = reading.frame
    models_words = *column_names(model), *shown_names(model), *cluster_names(model)
    with FlagWording([*_users_words(arguments, reading), *models_words]).applied():
        rows: Any = fitted_columns(frame, model, bool(arguments.long), arguments.allow_absent_columns)
        probabilities = model.predict_proba(rows)
    table = outputs.row_table(model, frame.index, probabilities.argmax(axis=1), probabilities)
    if arguments.out is None:
        write_table(table, sys.stdout, index=False)
    else:
        outputs.write_csv(table, arguments.out, index=False)
    print_doubts(reading, sys.stderr)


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
