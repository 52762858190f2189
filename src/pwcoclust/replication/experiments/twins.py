"""What the greedy search finds in data that have a real sample's correlations, but no clusters."""

import numpy as np

from ...datasets.sample import Sample, Spec
from ...estimators.single import FamilyCoclustering
from ...studies import estimators
from ...workflow import csv_files
from ...workflow.job import Inputs, Outputs, Record


def gaussian_twin(x: np.ndarray, seed: int) -> np.ndarray:
    """As many draws from one Gaussian with the means and covariances of these rows."""
    return np.random.default_rng(seed).multivariate_normal(x.mean(axis=0), np.cov(x.T), len(x), method="cholesky")


def correlation_within_blocks(model: FamilyCoclustering, x: np.ndarray) -> float:
    """The mean correlation of the standardised residuals, over the pairs of columns that share a mean cluster."""
    means, variances, *_ = (table[model.row_labels_] for table in model.blocks_.by_column())
    correlations, labels = np.corrcoef((x - means) / np.sqrt(variances), rowvar=False), model.blocks_.labels[1]
    pairs = np.triu(labels[:, None] == labels, 1)
    return round(float(correlations[pairs].mean()), 4) if pairs.any() else np.nan


def _search_twin(sample: Sample, resample: int) -> Record:
    """With the sample and the fit seed of that row of resamples.csv, so that the two searches can be compared."""
    x, seed = sample.other(resample), sample.seed("resample", resample, "fit")
    options, twin_seed = sample.spec["options"][sample.spec["stop_protocols"][0]], sample.seed("twin", resample)
    record: Record = {"resample": resample, "twin_seed": twin_seed, "fit_seed": seed}
    bounds = sample.bounds()["parameter_wise"]
    if found := estimators.search(gaussian_twin(x, twin_seed), bounds, "greedy", options, seed):
        record |= {f"twin_stop_{name.split('_')[1]}s": count for name, count in found.best_params_.items()}
    for role in ("parameter_wise", "larger"):
        if role in sample.spec["fits"] and (model := estimators.fit(x, sample.spec["fits"][role], options, seed)):
            record[f"{role}_correlation"] = correlation_within_blocks(model, x)
    return record


def search_twins(inputs: Inputs, outputs: Outputs, spec: Spec, resamples: list[int]) -> None:
    sample = Sample.read(inputs, spec)
    csv_files.write([_search_twin(sample, resample) for resample in resamples], outputs["table"])
