"""The paper's comparison of the two models on one real matrix."""

from typing import Any

import numpy as np
import pandas as pd

from ...estimators.coclustering import BaseCoclustering
from ...estimators.structure import by_axis
from .. import csv_files
from ..csv_files import Inputs, Outputs, Record
from . import methods
from .agreement import crosstable, summarise_crosstable
from .sample import Sample, Spec

Fits = dict[str, BaseCoclustering]  # by role
_ROLES = "traditional", "parameter_wise", "larger"


def fit_all(x: np.ndarray, sizes: dict[str, list[int]], options: dict[str, Any], seed: int) -> Fits:
    return {role: methods.estimator(size, options, seed).fit(x) for role, size in sizes.items()}


def crosstables(fits: Fits) -> dict[str, np.ndarray]:
    """Laid out as in the paper's Tables 7 and 8. Clusters keep the numbers that they have in the figures."""
    (rows, columns), (own_rows, means, variances, *_) = (by_axis(fits[role], "labels") for role in _ROLES[:2])
    (n_rows, n_columns), (n_own, n_means, n_variances, *_) = (methods.size_of(fits[role]) for role in _ROLES[:2])
    return {
        "mean": crosstable(columns, means, (n_columns, n_means)),
        "variance": crosstable(columns, variances, (n_columns, n_variances)),
        "row": crosstable(own_rows, rows, (n_own, n_rows)),
    }


def measure(fits: Fits) -> Record:
    record: Record = {}
    for role, model in fits.items():
        record[f"{role}_size"] = str(methods.size_of(model))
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


def fit_dataset(inputs: Inputs, outputs: Outputs, spec: Spec) -> None:
    """Fit the listed sizes, or else the best of the grid, under both protocols. The default's models are saved."""
    sample = Sample(inputs, spec)
    x, sizes = sample.x, spec["fits"] or _best_sizes(pd.read_csv(inputs["grid"]))
    seed, records, cells = sample.seed("fit"), [], []
    for protocol, options in spec["options"].items():
        fits = fit_all(x, sizes, options, seed)
        records.append({"protocol": protocol, "fit_seed": seed} | measure(fits))
        for part, table in crosstables(fits).items():
            cells += [(protocol, part, row, column, count) for (row, column), count in np.ndenumerate(table)]
        for role in _ROLES if protocol == "default" else ():
            fits.get(role, fits["parameter_wise"]).save(outputs[role])  # a rule's outputs are the same for all data
    csv_files.write(records, outputs["fits"])
    csv_files.write(pd.DataFrame(cells, columns=["protocol", "part", "row", "column", "count"]), outputs["crosstables"])


def fit_resamples(inputs: Inputs, outputs: Outputs, spec: Spec, resamples: list[int]) -> None:
    """The comparison on other samples of rows, and under single chains also where the greedy search stops."""
    sample, records = Sample(inputs, spec), []
    for resample in resamples:
        x, seed = sample.other(resample), sample.seed("resample", resample, "fit")
        seeds = {"resample": resample, "sample_seed": sample.seed("resample", resample), "fit_seed": seed}
        for protocol, options in spec["options"].items():
            record = {"protocol": protocol} | seeds | measure(fit_all(x, spec["fits"], options, seed))
            for model, bounds in sample.bounds().items() if protocol == "single_chain" else ():
                chosen = methods.search(x, bounds, "greedy", options, seed).best_params_
                record |= {f"{model}_stop_{name.split('_')[1]}s": count for name, count in chosen.items()}
            records.append(record)
    csv_files.write(records, outputs["table"])


def fit_optima(inputs: Inputs, outputs: Outputs, spec: Spec, tasks: list[Any]) -> None:
    """Several seeds on each sample, which tells the optimum's share of the variation from the sample's."""
    sample, records = Sample(inputs, spec), []
    sizes = {role: spec["fits"][role] for role in _ROLES[:2]}
    for resample, repeat in tasks:
        name, x = ("ours", sample.x) if resample is None else (resample, sample.other(resample))
        seed = sample.seed("optima", name, repeat)
        found = measure(fit_all(x, sizes, spec["options"]["default"], seed))
        kept = {key: value for key, value in found.items() if key.endswith(("_icl", "_ari"))}
        records.append({"sample": name, "repeat": repeat, "fit_seed": seed} | kept)
    csv_files.write(records, outputs["table"])
