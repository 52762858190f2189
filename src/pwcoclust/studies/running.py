"""Draw one replicate of a setting, fit each method to it, and measure the fits against the truth."""

from typing import Any

import numpy as np

from ..estimators.single import FamilyCoclustering
from ..search import ICLSearch
from ..workflow import csv_files
from ..workflow.csv_files import Inputs, Outputs, Record
from ..workflow.seeds import derive_seed
from . import estimators as methods
from .agreement import ari, crosstable
from .matching import match
from .protocols import REPLICATION
from .summaries import POOR_ARI
from .sweeps import MODELS, Setting, Truth, design_at, kind_of_data, partitions, points, protocols_of, true_size

_PARTITIONS = "row", "mean", "variance", "tail", "skewness"  # in results, the first two go by the Gaussian's names
_CHOSEN = "rows", "means", "variances", "tails", "skews"


def _errors(model: FamilyCoclustering, truth: Truth) -> Record:
    """The paper's summed absolute errors, after naming each fitted cluster for the true one it overlaps most.

    Proportions are compared with the shares that the data set has, and under `nominal` with those it was drawn from.
    """
    pairs = zip(truth.labels, model.blocks_.labels, truth.proportions, strict=True)
    orders = [match(crosstable(true, own, (len(shares), len(shares)))) for true, own, shares in pairs]
    record = {}
    for axis, (kind, true) in enumerate(zip(model.FAMILY.parameters, truth.tables, strict=True), 1):
        if not (axis == 1 and model.READS == "counts"):  # fitted rates are relative to the effects
            fitted = getattr(model, f"{kind.name}_")[np.ix_(orders[0], orders[axis])]
            record[f"{_PARTITIONS[axis]}_error"] = np.abs(fitted - true).sum()
    for axis, own in enumerate(model.blocks_.proportions):
        fitted, labels = own[orders[axis]], truth.labels[axis]
        realised = np.bincount(labels, minlength=len(own)) / len(labels)
        record[f"{_PARTITIONS[axis]}_proportion_error"] = np.abs(fitted - realised).sum()
        record[f"{_PARTITIONS[axis]}_nominal_error"] = np.abs(fitted - truth.proportions[axis]).sum()
    return record


def _agreement(truth: Truth, rows: np.ndarray, columns: np.ndarray | None) -> Record:
    combined = np.ravel_multi_index(truth.labels[1:], [len(shares) for shares in truth.proportions[1:]])
    return {
        "row_ari": ari(truth.labels[0], rows),
        "column_ari": np.nan if columns is None else ari(combined, columns),
    }


def _settled(model: FamilyCoclustering) -> bool:
    """Whether burn-in brought the log-likelihood within three standard deviations of its level in the last half."""
    trace = model.trace_["complete_loglik"]
    late = trace[-max(1, model.n_iter // 2) :]
    return bool(trace[: max(1, model.burn_in)].max() >= late.mean() - 3 * late.std() - 1e-3)


def _recovery(model: FamilyCoclustering, truth: Truth, is_true_family: bool) -> Record:
    record = _agreement(truth, model.row_labels_, model.column_labels_)
    labels = model.blocks_.labels
    if len(labels) > 2 or len(model.FAMILY.parameters) == 1:
        for name, true, own in list(zip(_PARTITIONS, truth.labels, labels, strict=False))[1:]:
            record[f"{name}_ari"] = ari(true, own)
        record["poor"] = int(min(record[f"{name}_ari"] for name in _PARTITIONS if f"{name}_ari" in record) < POOR_ARI)
        record |= _errors(model, truth) if is_true_family else {}
    return record | {
        "n_parameters": model.n_parameters_,
        "n_combined": model.column_labels_.max() + 1,
        "icl_bic": model.icl_bic_,
        "rescued": int(model.n_rescues_ > 0),
        "restarted": int(model.n_restarts_ > 0),
        "settled": int(_settled(model)),
    }


def _selection(
    found: ICLSearch, true: tuple[int, ...], at_true_size: FamilyCoclustering | None, truth: Truth
) -> Record:
    best, size = found.best_estimator_, tuple(found.best_params_.values())
    names = ("rows", "columns") if len(size) == 2 else _CHOSEN
    score = "marginal_bic" if found.criterion == "marginal" else "icl_bic"
    record: Record = {f"chosen_{name}": count for name, count in zip(names, size, strict=False)}
    record |= {f"true_{name}": count for name, count in zip(names, true, strict=False)}
    record |= {
        "right_size": int(size == true),
        "chosen_row_ari": ari(truth.labels[0], best.row_labels_),
        "chosen_n_parameters": best.n_parameters_,
        "chosen_icl_bic": best.icl_bic_,
        f"chosen_{score}": getattr(best, f"{score}_"),
        "models_tried": len(found.results_),
        "on_edge": int(any(found.best_params_[name] == counts[-1] > counts[0] for name, counts in found.grid_.items())),
    }
    if found.strategy == "exhaustive":
        table = found.results_.query("filled")
        for reading, terms in (("proportions", "proportion_terms"), ("row_term", "row_proportion_terms")):
            other = table.loc[(table["icl_bic"] - table[terms]).idxmax(), list(found.best_params_)]
            record[f"right_size_without_{reading}"] = int(tuple(other) == true)
    fell_short = at_true_size is not None and at_true_size.filled_ and size != true
    return record | {
        "search_fell_short": int(fell_short and getattr(at_true_size, f"{score}_") > record[f"chosen_{score}"])
    }


def _fit_model(setting: Setting, method: str, protocol: str, size: tuple[int, ...], truth: Truth, seed: int) -> Record:
    options = setting["options"][protocol] | {"family": MODELS[method][0]}
    options |= {"levels": range(1, setting["levels"] + 1)} if kind_of_data(setting["family"]) == "answers" else {}
    model = methods.fit(truth.x, size, options, seed)
    record = {} if model is None else _recovery(model, truth, MODELS[method][0] == setting["family"])
    record["failed"] = int(model is None)
    if setting["search"]:
        bounds = [setting["search"][name] for name in partitions(method)]
        found = methods.search(truth.x, bounds, setting["study"], options, seed)
        record |= {"right_size": 0} if found is None else _selection(found, size, model, truth)
    return record


def _fit_baseline(method: str, size: tuple[int, ...], truth: Truth, seed: int) -> Record:
    from .baselines import run_baseline  # slow to import, and the paper's settings have none

    rows, columns, n_parameters = run_baseline(method, truth.x, size[0], min(size[1], truth.x.shape[1]), seed)
    return _agreement(truth, rows, columns) | {"n_parameters": n_parameters}


def _mark_preferred(records: list[Record]) -> None:
    """Under each protocol, which model has the highest criterion. A density and a probability are never compared."""
    groups: dict[tuple[str, str], list[Record]] = {}
    for record in records:
        if record["method"] in MODELS and "icl_bic" in record:
            groups.setdefault((record["protocol"], kind_of_data(MODELS[record["method"]][0])), []).append(record)
    for rivals in (group for group in groups.values() if len(group) > 1):
        scores: list[Any] = [r.get("chosen_marginal_bic", r.get("chosen_icl_bic", r["icl_bic"])) for r in rivals]
        for record, own in zip(rivals, scores, strict=True):
            record["preferred"] = int(own > sorted(scores)[-2] + 1e-3)


def run_replicate(name: str, seed: int, setting: Setting, point: dict[str, float], replicate: int) -> list[Record]:
    """A record for each method and protocol. All points of a sweep share a replicate's seeds."""
    data_seed, fit_seed = (derive_seed(seed, name, replicate, purpose) for purpose in ("data", "fit"))
    design = design_at(setting, point)
    truth, records = design.truth(data_seed), []
    for method in setting["methods"]:
        size = true_size(design, method)
        for protocol in protocols_of(setting, replicate) if method in MODELS else ["default"]:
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
    """The first data set with the replication's fit, or the default's if every try of that failed."""
    design = design_at(setting, points(setting)[0])
    np.save(outputs["matrix"], x := design.truth(derive_seed(seed, name, 0, "data")).x)
    size, fit_seed = true_size(design, "parameter_wise"), derive_seed(seed, name, 0, "fit")
    fits = (methods.fit(x, size, setting["options"][protocol], fit_seed) for protocol in (REPLICATION, "default"))
    next(model for model in fits if model is not None).save(outputs["model"])
