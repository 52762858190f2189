"""Predict held-out cells."""

from typing import Any

import numpy as np
from scipy.special import ndtr

from ..datasets.sample import Sample, Spec
from ..estimators.single import FamilyCoclustering
from ..families.gaussian import Gaussian
from ..fitting.gaps import find_levels
from ..studies import estimators as methods
from ..utils.agreement import ari
from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs, Record
from .held_out import hold_out, mixture_logliks, rmse

_LEAST_LOGLIK = np.log(1e-300)  # or one cell that a model rules out would decide the mean


def _scores(actual: np.ndarray, predicted: np.ndarray, logliks: np.ndarray) -> Record:
    return {"rmse": rmse(actual - predicted), "loglik": np.maximum(logliks, _LEAST_LOGLIK).mean()}


def score_model(model: FamilyCoclustering, x: np.ndarray, held: np.ndarray, levels: np.ndarray | None = None) -> Record:
    """A held-out cell's density is the mixture over row clusters, weighted by the row's training cells.

    Given `levels`, a Gaussian is scored by the probability of rounding to the answer, on the ordinal model's scale.
    """
    (rows, columns), blocks, actual = np.nonzero(held), model.blocks_.family, x[held]
    centres, scales = (
        getattr(model, f"column_{name}_", np.full(x.shape[1], k))[columns]
        for k, name in enumerate(("centres", "scales"))
    )
    if getattr(model, "normalize", None) or getattr(model, "center", None):
        raise ValueError("holdout and families cannot score a model with normalize or center; see the key centring")
    weights, densities, means = model.row_probabilities_[rows].T, [], []
    for g in range(model.n_row_clusters_):
        own = [table[g, columns] for table in model.blocks_.by_column()]
        if hasattr(model, "levels_"):
            chances = blocks.probabilities(*own)  # type: ignore[attr-defined]
            density, mean = (
                chances[np.arange(len(rows)), np.searchsorted(model.levels_, actual)],
                chances @ model.levels_,
            )
        else:
            density = np.exp(blocks.log_density((actual - centres) / scales, *own)) / scales
            mean = blocks.mean(*own) * scales + centres
            if levels is not None:
                edges, place = np.r_[-np.inf, (levels[1:] + levels[:-1]) / 2, np.inf], np.searchsorted(levels, actual)
                low, high = (ndtr((edges[k] - mean) / (np.sqrt(own[1]) * scales)) for k in (place, place + 1))
                density = high - low
        densities.append(density)
        means.append(mean)
    with np.errstate(divide="ignore"):
        logliks = mixture_logliks(np.log(densities), weights)
    return {"n_parameters": model.n_parameters_} | _scores(actual, (weights * means).sum(axis=0), logliks)


def additive_means(train: np.ndarray) -> np.ndarray:
    """Row plus column means, by least squares."""
    return np.add.outer(*find_levels(train, of_rows=True, of_columns=True))


def score_additive(train: np.ndarray, x: np.ndarray, held: np.ndarray) -> Record:
    """With one Gaussian variance."""
    predicted = additive_means(train)
    logliks = Gaussian().log_density(x[held], predicted[held], np.nanvar(train - predicted))
    return {"n_parameters": sum(x.shape)} | _scores(x[held], predicted[held], logliks)


def predict_holdout(inputs: Inputs, outputs: Outputs, spec: Spec, tasks: list[Any]) -> None:
    """Both models with the same numbers of block parameters, on the same splits of all rows."""
    sample, records = Sample.read(inputs, spec), []
    x, options = sample.whole["x"], spec["options"]["default"]
    for repeat, size in tasks:
        train, held = hold_out(x, spec["holdout"]["share"], sample.seed("holdout", repeat))
        if size == spec["holdout"]["sizes"][0]:
            scores = score_additive(train, x, held) | ({"loglik": np.nan} if options["family"] == "ordinal" else {})
            records.append({"method": "additive", "size": "", "repeat": repeat} | scores)
        for method, counts in (("traditional", size), ("parameter_wise", [*size, size[1]])):
            model = methods.estimator(counts, options, sample.seed("holdout", repeat, "fit")).fit(train)
            records.append(
                {"method": method, "size": str(tuple(counts)), "repeat": repeat} | score_model(model, x, held)
            )
    csv_files.write(records, outputs["table"])


def _describe_columns(model: FamilyCoclustering, names: np.ndarray, classes: dict[str, list[str]]) -> Record:
    """How the first and the second column partition relate to known classes of the columns."""
    record: Record = {}
    for which, labels in zip(("first", "second"), model.blocks_.labels[1:], strict=False) if classes else ():
        record[f"{which}_clusters"] = " | ".join(" ".join(names[labels == k]) for k in np.unique(labels))
        record |= {f"{which}_{name}_ari": ari(known, labels) for name, known in classes.items()}
    return record


def compare_families(inputs: Inputs, outputs: Outputs, spec: Spec, repeats: list[int]) -> None:
    """Repeat -1 fits the whole sample. ICL-BIC is left out for a density on ordinal data, where it has no scale."""
    sample, study, records = Sample.read(inputs, spec), spec["families"], []
    x, ordinal = sample.x, spec["options"]["default"]["family"] == "ordinal"
    if wrong := [name for name, known in study.get("column_classes", {}).items() if len(known) != x.shape[1]]:
        raise ValueError(f"families.column_classes.{wrong[0]} must have a class for each of the {x.shape[1]} columns")
    levels = np.unique(x[x == x]) if ordinal else None
    for repeat in repeats:
        train, held = hold_out(x, study["share"] * (repeat >= 0), sample.seed("families", repeat))
        for entry in study["models"]:
            options, seed = (
                spec["options"]["default"] | {"family": entry["family"]},
                sample.seed("families", repeat, "fit"),
            )
            model = methods.estimator(entry["size"], options, seed).fit(train)
            record = {
                "family": entry["family"],
                "size": str(methods.size_of(model)),
                "repeat": repeat,
                "fit_seed": seed,
            }
            if repeat >= 0:
                records.append(record | score_model(model, x, held, levels))
                continue
            record |= {"n_parameters": model.n_parameters_}
            record |= {"icl_bic": model.icl_bic_} if (model.READS == "answers") == ordinal else {}
            records.append(
                record | _describe_columns(model, sample.whole["column_names"], study.get("column_classes", {}))
            )
    csv_files.write(records, outputs["table"])
