"""Draw one replicate of a setting, fit each method to it, and measure the fits against the truth."""

from typing import Any

import numpy as np
from sklearn.metrics import adjusted_rand_score

from ...estimators.coclustering import BaseCoclustering
from ...estimators.structure import by_axis, structure
from ...search import ICLSearch
from .. import csv_files
from ..csv_files import Inputs, Outputs, Record
from ..inputs.seeds import derive_seed
from ..inputs.sweeps import MODELS, Setting, Truth, design_at, partitions, points, true_size
from . import methods
from .agreement import crosstable, match

_PARTITIONS = "row", "mean", "variance", "tail", "skewness"  # in results, the first two go by the Gaussian's names
_CHOSEN = "rows", "means", "variances", "tails", "skews"


def _errors(model: BaseCoclustering, truth: Truth) -> Record:
    """The paper's summed absolute errors, after naming each fitted cluster for the true one it overlaps most."""
    pairs = zip(truth.labels, by_axis(model, "labels"), truth.proportions, strict=True)
    orders = [match(crosstable(true, own, (len(shares), len(shares)))) for true, own, shares in pairs]
    record = {}
    for axis, (kind, true) in enumerate(zip(structure(model).parameters, truth.tables, strict=True), 1):
        fitted = getattr(model, f"{kind.name}_")[np.ix_(orders[0], orders[axis])]
        record[f"{_PARTITIONS[axis]}_error"] = np.abs(fitted - true).sum()
    for name, own, order, true in zip(
        _PARTITIONS, by_axis(model, "proportions"), orders, truth.proportions, strict=False
    ):
        record[f"{name}_proportion_error"] = np.abs(own[order] - true).sum()
    return record


def _agreement(truth: Truth, rows: np.ndarray, columns: np.ndarray | None) -> Record:
    combined = np.ravel_multi_index(truth.labels[1:], [len(shares) for shares in truth.proportions[1:]])
    return {
        "row_ari": adjusted_rand_score(truth.labels[0], rows),
        "column_ari": np.nan if columns is None else adjusted_rand_score(combined, columns),
    }


def _settled(model: BaseCoclustering) -> bool:
    """Whether burn-in brought the log-likelihood within three standard deviations of its level in the last half."""
    trace = model.trace_["complete_loglik"]
    late = trace[-max(1, model.n_iter // 2) :]
    return bool(trace[: max(1, model.burn_in)].max() >= late.mean() - 3 * late.std() - 1e-3)


def _recovery(model: BaseCoclustering, truth: Truth, is_true_family: bool) -> Record:
    record = _agreement(truth, model.row_labels_, model.column_labels_)
    if not model.shared_partition:
        for name, true, own in list(zip(_PARTITIONS, truth.labels, by_axis(model, "labels"), strict=False))[1:]:
            record[f"{name}_ari"] = adjusted_rand_score(true, own)
        record |= _errors(model, truth) if is_true_family else {}
    return record | {
        "n_parameters": model.n_parameters_,
        "n_combined": model.column_labels_.max() + 1,
        "icl_bic": model.icl_bic_,
        "rescued": int(model.n_rescues_ > 0),
        "settled": int(_settled(model)),
    }


def _selection(found: ICLSearch, at_true_size: BaseCoclustering, truth: Truth) -> Record:
    best, true = found.best_estimator_, methods.size_of(at_true_size)
    size, names = methods.size_of(best), ("rows", "columns") if best.shared_partition else _CHOSEN
    score = "marginal_bic" if found.criterion == "marginal" else "icl_bic"
    record: Record = {f"chosen_{name}": count for name, count in zip(names, size, strict=False)}
    record |= {f"true_{name}": count for name, count in zip(names, true, strict=False)}
    record |= {
        "right_size": int(size == true),
        "chosen_row_ari": adjusted_rand_score(truth.labels[0], best.row_labels_),
        "chosen_n_parameters": best.n_parameters_,
        "chosen_icl_bic": best.icl_bic_,
        f"chosen_{score}": getattr(best, f"{score}_"),
        "models_tried": len(found.results_),
        "on_edge": int(any(found.best_params_[name] == counts[-1] > counts[0] for name, counts in found.grid_.items())),
    }
    if found.strategy == "exhaustive":
        table = found.results_.query("filled")
        other = table.loc[(table["icl_bic"] - table["proportion_terms"]).idxmax(), list(found.best_params_)]
        record["right_size_without_proportions"] = int(tuple(other) == true)
    was_higher = getattr(at_true_size, f"{score}_") > record[f"chosen_{score}"]
    return record | {"search_fell_short": int(at_true_size.filled_ and size != true and was_higher)}


def _fit_model(setting: Setting, method: str, protocol: str, size: tuple[int, ...], truth: Truth, seed: int) -> Record:
    options = setting["options"][protocol] | {"family": MODELS[method][0]}
    options |= {"levels": range(1, setting["levels"] + 1)} if setting["family"] == "ordinal" else {}
    model = methods.estimator(size, options, seed).fit(truth.x)
    record = _recovery(model, truth, MODELS[method][0] == setting["family"])
    if setting["search"]:
        bounds = [setting["search"][name] for name in partitions(method)]
        record |= _selection(methods.search(truth.x, bounds, setting["study"], options, seed), model, truth)
    return record


def _fit_baseline(method: str, size: tuple[int, ...], truth: Truth, seed: int) -> Record:
    from .baselines import run_baseline  # slow to import, and the paper's settings have none

    rows, columns, n_parameters = run_baseline(method, truth.x, size[0], min(size[1], truth.x.shape[1]), seed)
    return _agreement(truth, rows, columns) | {"n_parameters": n_parameters}


def _mark_preferred(records: list[Record]) -> None:
    """Under each protocol, which model has the highest criterion. A density and a probability are never compared."""
    for protocol, discrete in {(record["protocol"], "ordinal" in record["method"]) for record in records}:
        same = (r for r in records if r["protocol"] == protocol and ("ordinal" in r["method"]) == discrete)
        rivals = [record for record in same if record["method"] in MODELS]
        scores: list[Any] = [r.get("chosen_marginal_bic", r.get("chosen_icl_bic", r["icl_bic"])) for r in rivals]
        for record, own in zip(rivals, scores, strict=True) if len(rivals) > 1 else ():
            record["preferred"] = int(own > sorted(scores)[-2] + 1e-3)


def run_replicate(name: str, seed: int, setting: Setting, point: dict[str, float], replicate: int) -> list[Record]:
    """A record for each method and protocol. All points of a sweep share a replicate's seeds."""
    data_seed, fit_seed = (derive_seed(seed, name, replicate, purpose) for purpose in ("data", "fit"))
    design = design_at(setting, point)
    truth, records = design.truth(data_seed), []
    for method in setting["methods"]:
        size = true_size(design, method)
        for protocol in setting["protocols"] if method in MODELS else ["default"]:
            record: Record = {**point, "replicate": replicate, "method": method, "protocol": protocol}
            record |= {"data_seed": data_seed, "fit_seed": fit_seed}
            if method in MODELS:
                records.append(record | _fit_model(setting, method, protocol, size, truth, fit_seed))
            else:
                records.append(record | _fit_baseline(method, size, truth, fit_seed))
    _mark_preferred(records)
    return records


def fit_batch(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting, tasks: list[Any]) -> None:
    csv_files.write(
        [record for task in tasks for record in run_replicate(name, seed, setting, *task)], outputs["table"]
    )


def fit_example(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting) -> None:
    design = design_at(setting, points(setting)[0])
    np.save(outputs["matrix"], x := design.truth(derive_seed(seed, name, 0, "data")).x)
    for protocol in ("default", "ten_random_starts"):
        options, fit_seed = setting["options"][protocol], derive_seed(seed, name, 0, "fit")
        methods.estimator(true_size(design, "parameter_wise"), options, fit_seed).fit(x).save(outputs[protocol])
