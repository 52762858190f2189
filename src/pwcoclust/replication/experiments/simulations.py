"""Further fits of the data sets of the paper's simulations."""

from typing import Any

import numpy as np
import pandas as pd

from ...studies import estimators
from ...studies.design import Setting, Study
from ...studies.protocols import REPLICATION
from ...studies.running import Replicate
from ...workflow import csv_files
from ...workflow.job import Inputs, Outputs
from .failures import has_failed
from .plain import differences_from


def _replicate(name: str, seed: int, setting: Setting, number: int) -> Replicate:
    study = Study(setting | {"methods": ["parameter_wise"], "measures": []})
    return Replicate(name, seed, study, study.points[0], number)


def _fit_at_true_size(replicate: Replicate, protocol: str) -> Any:
    """The estimator, or None if every try failed."""
    assert replicate.drawn is not None
    truth, size = replicate.drawn
    return estimators.fit(truth.x, size, replicate.study.setting["options"][protocol], replicate.fit_seed)


def fit_example(inputs: Inputs, outputs: Outputs, name: str, seed: int, setting: Setting) -> None:
    """The first data set with the replication's fit, or the default's if every try of that failed."""
    replicate = _replicate(name, seed, setting, 0)
    assert replicate.drawn is not None
    np.save(outputs["matrix"], replicate.drawn[0].x)
    fits = (_fit_at_true_size(replicate, protocol) for protocol in (REPLICATION, "default"))
    next(model for model in fits if model is not None).save(outputs["model"])


def mend_failures(inputs: Inputs, outputs: Outputs, seed: int, settings: dict[str, Setting]) -> None:
    """Our default at the true size, on each data set on which the replication failed.

    If that fit beats a wrong choice of size, then the criterion was right, and the sampler was at fault.
    """
    records = []
    for name, setting in settings.items():
        fits = pd.read_csv(inputs[name]).query("method == 'parameter_wise' and protocol == @REPLICATION")
        for _, failure in fits[has_failed(fits)].iterrows():
            replicate = _replicate(name, seed, setting | {"study": "recovery"}, failure["replicate"])
            found = replicate.run(replicate.study.methods[0], replicate.point, "default")
            record = {"setting": name, "replicate": replicate.number, "was_poor": int(failure["poor"] != 0)}
            record["chosen_icl_bic"] = failure.get("chosen_icl_bic")
            records.append(record | {key: found.get(key) for key in ("icl_bic", "row_ari", "poor")})
    columns = ["setting", "replicate", "was_poor", "chosen_icl_bic", "icl_bic", "row_ari", "poor"]
    csv_files.write(pd.DataFrame(records, columns=columns), outputs["table"])


def check_against_plain(
    inputs: Inputs, outputs: Outputs, seed: int, settings: dict[str, Setting], n_data_sets: int
) -> None:
    """Fit the first data sets of each simulation with the engine and with paper.py."""
    records = []
    for name, setting in settings.items():
        for number in range(min(n_data_sets, setting["replicates"])):
            replicate = _replicate(name, seed, setting, number)
            assert replicate.drawn is not None
            truth, size = replicate.drawn
            wrong = differences_from(_fit_at_true_size(replicate, REPLICATION), truth.x, size, replicate.fit_seed)
            records.append({"setting": name, "replicate": number, "agrees": int(not wrong), "differs": " ".join(wrong)})
    csv_files.write(records, outputs["table"])
