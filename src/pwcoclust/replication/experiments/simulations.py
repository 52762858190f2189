"""Draw one replicate of a setting, fit each method to it, and measure the fits against the truth."""

import numpy as np
from sklearn.metrics import adjusted_rand_score

from ...estimators.coclustering import BaseCoclustering
from ...estimators.gaussian import MODELS
from ...search import ICLSearch
from ...simulation import Design, Simulated
from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs, Record
from ..inputs.seeds import derive_seed
from ..inputs.sweeps import Setting, design_at, points
from . import methods as models
from .agreement import crosstable, match
from .baselines import run_baseline


def _true_size(design: Design, method: str) -> tuple[int, ...]:
    (n_rows, n_means), n_variances = design.means.shape, design.variances.shape[1]
    if method == "parameter_wise":
        return n_rows, n_means, n_variances
    return n_rows, n_means * (1 if design.coinciding else n_variances)


def _errors(model: BaseCoclustering, design: Design, truth: Simulated) -> Record:
    """The paper's summed absolute errors, after naming each fitted cluster for the true one it overlaps most."""
    shares = design.row_proportions, design.mean_proportions, design.variance_proportions
    pairs = zip(truth[1:], model._by_axis("labels"), shares, strict=True)
    rows, means, variances = orders = [match(crosstable(true, own, (len(s), len(s)))) for true, own, s in pairs]
    record = {
        "mean_error": np.abs(model.means_[np.ix_(rows, means)] - design.means).sum(),
        "variance_error": np.abs(model.variances_[np.ix_(rows, variances)] - design.variances).sum(),
    }
    for name, own, order, true in zip(
        ("row", "mean", "variance"), model._by_axis("proportions"), orders, shares, strict=True
    ):
        record[f"{name}_proportion_error"] = np.abs(own[order] - true).sum()
    return record


def _agreement(truth: Simulated, rows: np.ndarray, columns: np.ndarray | None) -> Record:
    combined = truth.mean_labels + (truth.mean_labels.max() + 1) * truth.variance_labels
    return {
        "row_ari": adjusted_rand_score(truth.row_labels, rows),
        "column_ari": np.nan if columns is None else adjusted_rand_score(combined, columns),
    }


def _settled(model: BaseCoclustering) -> bool:
    """Whether burn-in brought the log-likelihood within three standard deviations of its level in the last half."""
    trace = model.trace_["complete_loglik"]
    late = trace[-max(1, model.n_iter // 2) :]
    return bool(trace[: max(1, model.burn_in)].max() >= late.mean() - 3 * late.std() - 1e-3)


def _recovery(model: BaseCoclustering, design: Design, truth: Simulated) -> Record:
    record = _agreement(truth, model.row_labels_, model.column_labels_)
    if not model._tied:
        record["mean_ari"] = adjusted_rand_score(truth.mean_labels, model.mean_labels_)
        record["variance_ari"] = adjusted_rand_score(truth.variance_labels, model.variance_labels_)
        record |= _errors(model, design, truth)
    return record | {
        "n_parameters": model.n_parameters_,
        "n_combined": model.column_labels_.max() + 1,
        "icl_bic": model.icl_bic_,
        "rescued": int(model.n_rescues_ > 0),
        "settled": int(_settled(model)),
    }


def _selection(found: ICLSearch, true_size: tuple[int, ...], truth: Simulated) -> Record:
    size, best = tuple(found.best_params_.values()), found.best_estimator_
    names = ("rows", "columns") if best._tied else ("rows", "means", "variances")
    record: Record = {f"chosen_{name}": count for name, count in zip(names, size, strict=True)}
    record |= {f"true_{name}": count for name, count in zip(names, true_size, strict=True)}
    record |= {
        "right_size": int(size == true_size),
        "chosen_row_ari": adjusted_rand_score(truth.row_labels, best.row_labels_),
        "chosen_n_parameters": best.n_parameters_,
        "chosen_icl_bic": best.icl_bic_,
    }
    if found.strategy == "exhaustive":
        table = found.results_.query("filled")
        other = table.loc[(table["icl_bic"] - table["proportion_terms"]).idxmax(), list(found.best_params_)]
        record["right_size_without_proportions"] = int(tuple(other) == true_size)
    return record


def _mark_preferred(records: list[Record]) -> None:
    """Under each protocol that fitted both models, which has the higher ICL-BIC."""
    for protocol in {record["protocol"] for record in records}:
        rivals = [record for record in records if record["protocol"] == protocol and record["method"] in MODELS]
        if len(rivals) == 2:
            scores = [record["chosen_icl_bic" if "chosen_icl_bic" in record else "icl_bic"] for record in rivals]
            for record, own, other in zip(rivals, scores, scores[::-1], strict=True):
                record["preferred"] = int(own > other + 1e-3)


def run_replicate(name: str, seed: int, setting: Setting, point: dict[str, float], replicate: int) -> list[Record]:
    """A record for each method and protocol. All points of a sweep share a replicate's seeds."""
    data_seed, fit_seed = (derive_seed(seed, name, replicate, purpose) for purpose in ("data", "fit"))
    design = design_at(setting, point)
    truth, records = design.draw(data_seed), []
    for method in setting["methods"]:
        size = _true_size(design, method)
        for protocol in setting["protocols"] if method in MODELS else ["default"]:
            record: Record = {**point, "replicate": replicate, "method": method, "protocol": protocol}
            record |= {"data_seed": data_seed, "fit_seed": fit_seed}
            if method in MODELS:
                options = setting["options"][protocol]
                model = models.estimator(size, options, fit_seed).fit(truth.X)
                record |= _recovery(model, design, truth)
                if setting["search"]:
                    bounds = [setting["search"][partition] for partition in model._size_names()]
                    record |= _selection(
                        models.search(truth.X, bounds, setting["study"], options, fit_seed), size, truth
                    )
                    record["search_fell_short"] = int(
                        model.filled_ and record["right_size"] == 0 and model.icl_bic_ > record["chosen_icl_bic"]
                    )
            else:
                rows, columns, n_parameters = run_baseline(method, truth.X, size[0], min(size[1], design.p), fit_seed)
                record |= _agreement(truth, rows, columns) | {"n_parameters": n_parameters}
            records.append(record)
    _mark_preferred(records)
    return records


def fit_batch(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting, tasks: list[tuple]) -> None:
    tidy.write([record for task in tasks for record in run_replicate(name, seed, setting, *task)], outputs["table"])


def draw_example(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting) -> None:
    np.save(outputs["matrix"], design_at(setting, points(setting)[0]).draw(derive_seed(seed, name, 0, "data")).X)


def fit_example(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting) -> None:
    size, x = _true_size(design_at(setting, points(setting)[0]), "parameter_wise"), np.load(inputs["matrix"])
    for protocol, path in outputs.items():
        models.estimator(size, setting["options"][protocol], derive_seed(seed, name, 0, "fit")).fit(x).save(path)
