"""What centring changes: the prediction of held-out cells, and what the clusters mean."""

import numpy as np
import pandas as pd

from ..datasets.sample import Sample, Spec
from ..estimators import ParameterWiseCoclustering
from ..utils.agreement import ari
from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs, Record
from .held_out import hold_out, rmse
from .prediction import additive_means

_EM_STEPS = 20
_DECIMALS = 4  # of the factorisation's error, whose further digits depend on the machine's BLAS


def low_rank(train: np.ndarray, rank: int) -> np.ndarray:
    """Column means plus probabilistic principal components, fitted by EM on the observed cells. Nothing is tuned."""
    observed, means = (train == train).astype(float), np.nanmean(train, axis=0)
    errors = np.nan_to_num(train - means)
    spreads, directions = np.linalg.eigh(errors.T @ errors / len(errors))
    loadings, noise = directions[:, -rank:] * np.sqrt(spreads[-rank:]), (errors**2).sum() / observed.sum() / 2
    for _ in range(_EM_STEPS):
        grams = (observed @ np.einsum("ja,jb->jab", loadings, loadings).reshape(-1, rank**2)).reshape(-1, rank, rank)
        inverses = np.linalg.inv(grams + noise * np.eye(rank))
        scores = np.einsum("iab,ib->ia", inverses, errors @ loadings)
        predicted = means + scores @ loadings.T
        second_moments = (noise * inverses + np.einsum("ia,ib->iab", scores, scores)).reshape(-1, rank**2)
        products = errors.T @ scores
        loadings = np.linalg.solve((observed.T @ second_moments).reshape(-1, rank, rank), products[..., None])[..., 0]
        noise = ((errors**2).sum() - (loadings * products).sum()) / observed.sum()
    return predicted


def _describe_clusters(model: ParameterWiseCoclustering, train: np.ndarray, classes: dict[str, list[str]]) -> Record:
    """How much of the variance of the rows' own means the row clusters explain, and the column clusters' ARI."""
    levels = pd.DataFrame(train).mean(axis=1)
    record = {"level_share": levels.groupby(model.row_labels_).transform("mean").var() / levels.var()}
    if classes:
        combined = [" ".join(own) for own in zip(*classes.values(), strict=True)]
        record["column_ari"] = ari(combined, model.mean_labels_)
    return record


def compare_centring(inputs: Inputs, outputs: Outputs, spec: Spec, repeats: list[int]) -> None:
    """The Gaussian model on all rows or a random draw of them, with and without centring, beside two rivals."""
    sample, study, records = Sample.read(inputs, spec), spec["centring"], []
    x, classes = sample.whole["x"], (spec["families"] or {}).get("column_classes", {})
    if "rows" in study:
        x = x[np.random.default_rng(sample.seed("centring")).permutation(len(x))[: study["rows"]]]
    for repeat in repeats:
        seed = sample.seed("centring", repeat)
        train, held = hold_out(x, study["share"], seed)
        found: dict[str, tuple[np.ndarray, Record]] = {"additive": (additive_means(train), {})}
        for method, center in (("uncentred", None), ("centred", "both")):
            model = ParameterWiseCoclustering(*study["size"], center=center, random_state=seed).fit(train)
            found[method] = model.impute(train), _describe_clusters(model, train, classes)
        found["low_rank"] = low_rank(train, min(study["rank"], x.shape[1] - 1)), {}
        for method, (predicted, record) in found.items():
            error = round(rmse((predicted - x)[held]), _DECIMALS)
            records.append({"method": method, "repeat": repeat, "fit_seed": seed, "rmse": error} | record)
    csv_files.write(records, outputs["table"])
