"""Row clusters against known classes."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from sklearn.impute import KNNImputer
from sklearn.metrics import adjusted_rand_score

from ... import presets
from ...estimators import ParameterWiseCoclustering, expression
from .. import csv_files
from ..csv_files import Inputs, Outputs, Record
from ..inputs import matrices, sources
from ..inputs.seeds import derive_seed
from . import methods
from .baselines import BASELINES, run_baseline
from .prediction import hold_out
from .sample import Sample, Spec

_RIVALS = "kmeans", "ward", "spectral_clustering", "gaussian_mixture"
_PAPER_COLUMNS = 6, 4  # the paper's own choice for real data
_HELD_SHARE, _NEIGHBOURS = 0.1, 10


def compare_classes(inputs: Inputs, outputs: Outputs, spec: Spec, repeats: list[int]) -> None:
    """Both models at the data set's sizes, and every baseline."""
    sample, sizes, records = Sample(inputs, spec), spec["fits"], []
    known = sample.whole["classes"][sample.rows]
    for repeat in repeats:
        seed = sample.seed("classes", repeat)
        for protocol, options in spec["options"].items():
            for method in ("parameter_wise", "traditional"):
                model = methods.estimator(sizes[method], options, seed).fit(sample.x)
                scores = {"ari": adjusted_rand_score(known, model.row_labels_), "icl_bic": model.icl_bic_}
                records.append({"method": method, "protocol": protocol, "repeat": repeat} | scores)
        for method in BASELINES:
            rows = run_baseline(method, sample.x, sizes["traditional"][0], sizes["traditional"][1], seed).row_labels
            records.append(
                {"method": method, "protocol": "default", "repeat": repeat, "ari": adjusted_rand_score(known, rows)}
            )
    csv_files.write(records, outputs["table"])


def _recipe(x: np.ndarray, n_classes: int, seed: int) -> Any:
    samples = presets.cluster_samples(ParameterWiseCoclustering(random_state=seed), x, [n_classes])
    return presets.cluster_genes(samples.model, x, {}).best_estimator_


def _partitions(x: np.ndarray, n_classes: int, seed: int) -> Iterator[tuple[str, np.ndarray]]:
    """Each method's row labels. They get the number of classes, never the classes."""
    model, prepared = ParameterWiseCoclustering(random_state=seed), expression.learn(x)[0].apply(x)[0]
    yield "recipe", presets.cluster_samples(model, x, [n_classes]).model.row_labels_
    yield "recipe_unaided", presets.cluster_samples(model, x, None).model.row_labels_
    size = n_classes, *(min(count, x.shape[1]) for count in _PAPER_COLUMNS)
    yield "paper_raw", methods.estimator(size, {}, seed).fit_predict(x)
    yield "paper_prepared", methods.estimator(size, {}, seed).fit_predict(prepared)
    for method in _RIVALS:
        yield method, run_baseline(method, prepared, n_classes, 0, seed).row_labels


def _held_out_errors(x: np.ndarray, n_classes: int, seed: int) -> dict[str, float]:
    """RMSE on the scale of the logs. Nothing is learnt from the held cells, not even the normalisation."""
    train, held = hold_out(x, _HELD_SHARE, seed)
    recipe = expression.learn(train)[0]
    prepared, effects = recipe.apply(train)
    actual = ((recipe.logs(x) - recipe.gene_levels - effects.centres) / effects.spreads)[held]
    model = _recipe(train, n_classes, seed)
    predictions = {
        "recipe": model.row_probabilities_ @ model.means_[:, model.mean_labels_],
        "gene_means": np.zeros_like(x),
        "neighbours": KNNImputer(n_neighbors=_NEIGHBOURS, keep_empty_features=True).fit_transform(prepared),
    }
    spreads = np.broadcast_to(effects.spreads, x.shape)[held]
    return {name: np.sqrt(np.mean(((own[held] - actual) * spreads) ** 2)) for name, own in predictions.items()}


def compare_on_collection(
    inputs: Inputs, outputs: Outputs, name: str, seed: int, files: dict[str, Any], read: dict[str, Any]
) -> None:
    """The expression recipe and its rivals on some of a collection's data sets."""
    records: list[Record] = []
    for dataset, entry in files.items():
        whole = matrices.load(sources.require(*entry["source"]), read, entry["classes"])
        x, known, fit_seed = whole["x"], whole["classes"], derive_seed(seed, name, dataset)
        shared = {"dataset": dataset, "study": entry["study"], "rows": len(x), "columns": x.shape[1]}
        shared |= {"classes": (n_classes := len(set(known))), "fit_seed": fit_seed}
        found: dict[str, Record] = {
            method: {"ari": adjusted_rand_score(known, labels), "clusters": len(set(labels))}
            for method, labels in _partitions(x, n_classes, fit_seed)
        }
        for method, error in _held_out_errors(x, n_classes, fit_seed).items():
            found.setdefault(method, {})["rmse"] = error
        records += [shared | {"method": method} | scores for method, scores in found.items()]
    csv_files.write(records, outputs["table"])


def fit_collection_example(
    inputs: Inputs, outputs: Outputs, name: str, seed: int, files: dict[str, Any], read: dict[str, Any]
) -> None:
    ((dataset, entry),) = files.items()
    whole = matrices.load(sources.require(*entry["source"]), read, entry["classes"])
    np.savez(outputs["whole"], allow_pickle=False, **whole)
    _recipe(whole["x"], len(set(whole["classes"])), derive_seed(seed, name, dataset)).save(outputs["model"])
