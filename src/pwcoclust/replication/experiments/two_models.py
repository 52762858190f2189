"""The paper's comparison of the two models on one real matrix."""

from typing import Any

import numpy as np
import pandas as pd

from ...datasets.sample import Sample, Spec
from ...estimators.single import FamilyCoclustering
from ...studies import estimators as methods
from ...studies.matching import summarise_crosstable
from ...utils.agreement import crosstable
from ...workflow import csv_files
from ...workflow.job import Inputs, Outputs, Record

Fits = dict[str, FamilyCoclustering]  # by role; a fit whose every try failed is absent
_ROLES = "traditional", "parameter_wise", "larger"


def fit_all(x: np.ndarray, sizes: dict[str, list[int]], options: dict[str, Any], seed: int) -> Fits:
    fits = {role: methods.fit(x, size, options, seed) for role, size in sizes.items()}
    return {role: model for role, model in fits.items() if model is not None}


def crosstables(fits: Fits) -> dict[str, np.ndarray]:
    """Laid out as in the paper's Tables 7 and 8. Clusters keep the numbers that they have in the figures."""
    if not fits.keys() >= set(_ROLES[:2]):
        return {}
    (rows, columns), (own_rows, means, variances, *_) = (fits[role].blocks_.labels for role in _ROLES[:2])
    (n_rows, n_columns), (n_own, n_means, n_variances, *_) = (methods.size_of(fits[role]) for role in _ROLES[:2])
    return {
        "mean": crosstable(columns, means, n_columns, n_means),
        "variance": crosstable(columns, variances, n_columns, n_variances),
        "row": crosstable(own_rows, rows, n_own, n_rows),
    }


def measure(fits: Fits) -> Record:
    record: Record = {}
    for role, model in fits.items():
        record[f"{role}_size"] = str(methods.size_of(model))
        record[f"{role}_parameters"] = model.n_parameters_
        record[f"{role}_icl"] = model.icl_bic_
        record[f"{role}_icl_without_proportions"] = model.icl_bic_ - model.proportion_terms_
        record[f"{role}_icl_without_row_term"] = model.icl_bic_ - methods.row_proportion_terms(model)
        record[f"{role}_combined"] = len(np.unique(model.column_labels_))
        record[f"{role}_restarts"] = model.n_restarts_
    for part, table in crosstables(fits).items():
        record |= {f"{part}_{name}": value for name, value in summarise_crosstable(table).items()}
    return record


def _best_sizes(grid: pd.DataFrame) -> dict[str, list[int]]:
    """Under the grid's first protocol."""
    fits = grid[(grid["protocol"] == grid["protocol"].iloc[0]) & grid["filled"]]
    counts = fits.sort_values("icl_bic", kind="stable").groupby("model").last().filter(like="_clusters")
    return {"traditional": list(counts.loc["traditional"])[:2], "parameter_wise": list(counts.loc["parameter_wise"])}


def fit_dataset(inputs: Inputs, outputs: Outputs, spec: Spec) -> None:
    """Fit the listed sizes, or else the best of the grid. Each model's first fit among the protocols is saved."""
    sample = Sample.read(inputs, spec)
    x, sizes = sample.x, spec["fits"] or _best_sizes(pd.read_csv(inputs["grid"]))
    seed, records, cells = sample.seed("fit"), [], []
    pictured: Fits = {}
    for protocol in spec["protocols"]:
        fits = fit_all(x, sizes, spec["options"][protocol], seed)
        pictured = fits | pictured
        records.append({"protocol": protocol, "fit_seed": seed} | measure(fits))
        for part, table in crosstables(fits).items():
            cells += [(protocol, part, row, column, count) for (row, column), count in np.ndenumerate(table)]
    if failed := sizes.keys() - pictured.keys():
        raise ValueError(f"no protocol gave a fit at {sizes[min(failed)]}; add default to the data set's protocols")
    for role in _ROLES:
        model = pictured[role if role in pictured else "parameter_wise"]  # a rule's outputs are the same for all data
        model.save(outputs[role])
    csv_files.write(records, outputs["fits"])
    csv_files.write(pd.DataFrame(cells, columns=["protocol", "part", "row", "column", "count"]), outputs["crosstables"])


def _greedy_searches(x: np.ndarray, bounds: dict[str, list[list[int]]], options: dict[str, Any], seed: int) -> Record:
    """Where each model's search stops, and the traditional one's path, as in `1x1 2x1 2x2`."""
    record: Record = {}
    for model, own in bounds.items():
        if found := methods.search(x, own, "greedy", options, seed):
            record |= {f"{model}_stop_{name.split('_')[1]}s": k for name, k in found.best_params_.items()}
            if model == "traditional":
                record["traditional_path"] = " ".join("x".join(map(str, size.values())) for size in found.path_)
    return record


def run_resample(sample: Sample, resample: int) -> list[Record]:
    """The comparison on another sample of rows, and under the `stop_protocols` where the greedy search stops."""
    spec, records = sample.spec, []
    x, seed = sample.other(resample), sample.seed("resample", resample, "fit")
    seeds = {"resample": resample, "sample_seed": sample.seed("resample", resample), "fit_seed": seed}
    for protocol in dict.fromkeys([*spec["protocols"], *spec["stop_protocols"]]):
        if resample >= spec["fewer_resamples"].get(protocol, np.inf):
            continue
        options, record = spec["options"][protocol], {"protocol": protocol} | seeds
        if protocol in spec["protocols"]:
            record |= measure(fit_all(x, spec["fits"], options, seed))
        if protocol in spec["stop_protocols"]:
            record |= _greedy_searches(x, sample.bounds(), options, seed)
        records.append(record)
    return records


def fit_resamples(inputs: Inputs, outputs: Outputs, spec: Spec, resamples: list[int]) -> None:
    sample = Sample.read(inputs, spec)
    table = pd.DataFrame(record for resample in resamples for record in run_resample(sample, resample))
    last = list(table.filter(["traditional_path"]))  # the columns before it keep their places
    csv_files.write(table[[*table.columns.drop(last), *last]], outputs["table"])


def fit_optima(inputs: Inputs, outputs: Outputs, spec: Spec, tasks: list[Any]) -> None:
    """Several seeds on each sample, which tells the optimum's share of the variation from the sample's."""
    sample, records = Sample.read(inputs, spec), []
    sizes = {role: spec["fits"][role] for role in _ROLES[:2]}
    for resample, repeat in tasks:
        name, x = ("ours", sample.x) if resample is None else (resample, sample.other(resample))
        seed = sample.seed("optima", name, repeat)
        found = measure(fit_all(x, sizes, spec["options"]["default"], seed))
        kept = {key: value for key, value in found.items() if key.endswith(("_icl", "_ari"))}
        records.append({"sample": name, "repeat": repeat, "fit_seed": seed} | kept)
    csv_files.write(records, outputs["table"])
