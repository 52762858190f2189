"""Fit a few of the rows behind a number again, from their seeds: as the workflow does, and with `paper.py`."""

import io
from collections.abc import Iterator, Sequence
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...datasets import matrices, sources
from ...datasets.config import analysis_spec
from ...datasets.sample import Sample
from ...studies import estimators as methods
from ...studies.design import Study
from ...studies.protocols import REPLICATION
from ...studies.running import Replicate, run_replicate
from ..audit.values import Value
from ..experiments.plain import differences_from
from ..experiments.two_models import run_resample
from .project import Project
from .recomputing import Check, compare


def _telling_rows(rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """The first and the last row, and the one furthest from the median, which moves the number most."""
    values = rows.eval(measure.split(", ")[-1], engine="python").dropna().astype(float)
    furthest = (values - values.median()).abs().nlargest(1).index
    return rows.loc[sorted({rows.index[0], rows.index[-1], *furthest})]


def _line(row: pd.Series) -> str:
    return f"line {row.name + 2}"  # the file's lines count from 1, and the first is its header


def _check_whole_row(what: str, stored: pd.Series, found: dict[str, object]) -> Check:
    return compare(what, stored, dict.fromkeys(stored.index) | found)


def _plainly(what: str, x: np.ndarray, size: Sequence[int], options: dict[str, Any], seed: int) -> Check:
    """One chain, since a whole search would take paper.py minutes."""
    wrong = differences_from(methods.fit(x, size, options, seed), x, size, seed)
    what = f"paper.py {'differs from' if wrong else 'agrees with'} the engine on {what}, at the size {tuple(size)}"
    return Check(what, [f"{name} comes out otherwise" for name in wrong])


def _simulation(project: Project, value: Value, rows: pd.DataFrame) -> Iterator[Check]:
    name = str(value.source)
    setting = project.settings[name] | {"protocols": [REPLICATION], "methods": ["parameter_wise"]}
    telling = _telling_rows(rows, value.measure)
    for _, row in telling.iterrows():
        (found,) = run_replicate(name, project.config["seed"], setting, {}, row["replicate"])
        what = f"replicate {row['replicate']} ({_line(row)}, data_seed {row['data_seed']}, fit_seed {row['fit_seed']})"
        yield _check_whole_row(what, row.drop("preferred", errors="ignore"), found)
    # The worst of these rows, which the engine has just been shown to give.
    row = telling.loc[telling["row_ari"].fillna(-1).idxmin()]
    replicate = Replicate(name, project.config["seed"], Study(setting), {}, row["replicate"])
    assert replicate.drawn is not None
    truth, size, options = replicate.drawn[0], tuple(replicate.drawn[1]), setting["options"][REPLICATION]
    if pd.notna(row.get("chosen_rows")):
        size = tuple(int(row[f"chosen_{own}"]) for own in ("rows", "means", "variances"))
    yield _plainly(f"replicate {row['replicate']}", truth.x, size, options, replicate.fit_seed)


def _resamples(sample: Sample, value: Value, rows: pd.DataFrame) -> Iterator[Check]:
    for _, row in _telling_rows(rows, value.measure).iterrows():
        (found,) = run_resample(sample, row["resample"])
        seeds = f"sample_seed {row['sample_seed']}, fit_seed {row['fit_seed']}"
        yield _check_whole_row(f"sample {row['resample']} ({_line(row)}, {seeds})", row, found)
    size = sample.spec["fits"]["traditional" if value.measure.startswith("traditional") else "parameter_wise"]
    x, options = sample.other(row["resample"]), sample.spec["options"][REPLICATION]
    yield _plainly(f"sample {row['resample']}", x, size, options, row["fit_seed"])


def _grid(sample: Sample, rows: pd.DataFrame) -> Iterator[Check]:
    """Each model's best fit at three numbers of row clusters. Without refinement, a search fits each size alone."""
    filled, seed = rows[rows["filled"]], sample.seed("fit")
    for model, fits in filled.groupby("model"):
        best = fits.loc[fits.groupby("n_row_clusters")["icl_bic"].idxmax()]
        for _, row in best.iloc[sorted({len(best) // 4, len(best) // 2, len(best) - 1})].iterrows():
            size = tuple(row.filter(like="_clusters"))[: 2 if model == "traditional" else 3]
            fit = methods.fit(sample.x, size, sample.spec["options"][REPLICATION], seed)
            found = {"icl_bic": None} if fit is None else {"icl_bic": fit.icl_bic_, "n_restarts": fit.n_restarts_}
            yield compare(f"the size {size} ({_line(row)}, fit seed {seed})", row, found)
    options = sample.spec["options"][REPLICATION]
    yield _plainly("our main sample", sample.x, sample.spec["fits"]["parameter_wise"], options, seed)


def _jester(project: Project, value: Value, rows: pd.DataFrame, path: Path) -> Iterator[Check]:
    dataset: dict[str, Any] = project.jester | {"protocols": [REPLICATION], "stop_protocols": [REPLICATION]}
    with redirect_stderr(io.StringIO()):  # the notes on how the file was read belong in the workflow's log
        whole = matrices.load(path, dataset["read"], dataset["classes"])
    sample = Sample(whole, analysis_spec("jester", dataset, project.config, dataset))
    if value.source == "shape":
        yield compare(
            f"the shape of {path.name}", rows.iloc[0], matrices.describe_shape(path, whole["x"], dataset["sample"])
        )
    elif value.source == "grid":
        yield from _grid(sample, rows)
    else:
        yield from _resamples(sample, value, rows)


def refit(project: Project, value: Value) -> Iterator[Check]:
    """Raises DataUnavailableError if the Jester file is needed and is not on this machine. Nothing is downloaded."""
    rows = project.values.rows(str(value.source), REPLICATION)
    if value.source in project.settings:
        return _simulation(project, value, rows)
    return _jester(project, value, rows, sources.require(*(project.jester[key] for key in sources.Source._fields)))
