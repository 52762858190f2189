"""The paper's comparison of the two models on one real matrix."""

from typing import Any

import numpy as np
import pandas as pd

from ...estimators.coclustering import BaseCoclustering
from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs, Record
from ..inputs.samples import sampled_rows
from ..inputs.seeds import derive_seed
from . import methods as models
from .agreement import crosstable, match, summarise_crosstable

Fits = dict[str, BaseCoclustering]  # by role: traditional, parameter_wise and perhaps larger


def fit_all(x: np.ndarray, sizes: dict[str, list[int]], options: dict[str, Any], seed: int) -> Fits:
    return {role: models.estimator(size, options, seed).fit(x) for role, size in sizes.items()}


def crosstables(fits: Fits) -> dict[str, np.ndarray]:
    """Laid out as in the paper's Tables 7 and 8, with the columns in the order that matches the rows."""
    traditional, own = fits["traditional"], fits["parameter_wise"]
    n_rows, n_columns = traditional.means_.shape
    tables = {
        "mean": crosstable(traditional.column_labels_, own.mean_labels_, (n_columns, own.means_.shape[1])),
        "variance": crosstable(traditional.column_labels_, own.variance_labels_, (n_columns, own.variances_.shape[1])),
        "row": crosstable(own.row_labels_, traditional.row_labels_, (len(own.means_), n_rows)),
    }
    return {part: table[:, match(table)] for part, table in tables.items()}


def measure(fits: Fits) -> Record:
    record: Record = {}
    for role, model in fits.items():
        record[f"{role}_size"] = str(tuple(int(getattr(model, name)) for name in model._size_names()))
        record[f"{role}_parameters"] = model.n_parameters_
        record[f"{role}_icl"] = model.icl_bic_
        record[f"{role}_icl_without_proportions"] = model.icl_bic_ - model.proportion_terms_
        record[f"{role}_combined"] = len(np.unique(model.column_labels_))
    for part, table in crosstables(fits).items():
        record |= {f"{part}_{name}": value for name, value in summarise_crosstable(table).items()}
    return record


def _best_sizes(grid: pd.DataFrame) -> dict[str, list[int]]:
    best = grid.query("protocol == 'default' and filled").sort_values("icl_bic", kind="stable").groupby("model").last()
    counts = best.filter(like="_clusters")
    return {"traditional": list(counts.loc["traditional"])[:2], "parameter_wise": list(counts.loc["parameter_wise"])}


def fit_dataset(inputs: Inputs, outputs: Outputs, spec: dict[str, Any]) -> None:
    """Fit the listed sizes, or else the best of the grid, under both protocols. The default's models are saved."""
    x = np.load(inputs["whole"])["x"]
    x, sizes = x[sampled_rows(x, spec["sample"])], spec["fits"] or _best_sizes(pd.read_csv(inputs["grid"]))
    seed, records, cells = derive_seed(spec["seed"], spec["name"], "fit"), [], []
    for protocol, options in spec["options"].items():
        fits = fit_all(x, sizes, options, seed)
        records.append({"protocol": protocol, "fit_seed": seed} | measure(fits))
        for part, table in crosstables(fits).items():
            cells += [(protocol, part, row, column, count) for (row, column), count in np.ndenumerate(table)]
        for role in ("traditional", "parameter_wise", "larger") if protocol == "default" else ():
            fits.get(role, fits["parameter_wise"]).save(outputs[role])  # a rule's outputs are the same for all data
    tidy.write(records, outputs["fits"])
    tidy.write(pd.DataFrame(cells, columns=["protocol", "part", "row", "column", "count"]), outputs["crosstables"])
