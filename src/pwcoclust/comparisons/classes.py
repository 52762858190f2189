"""A data set's row clusters against its known classes."""

from ..datasets.sample import Sample, Spec
from ..studies import estimators as methods
from ..studies.baselines import BASELINES, run_baseline
from ..utils.agreement import ari
from ..workflow import csv_files
from ..workflow.job import Inputs, Outputs


def compare_classes(inputs: Inputs, outputs: Outputs, spec: Spec, repeats: list[int]) -> None:
    """Both models at the data set's sizes, and every baseline."""
    sample, sizes, records = Sample.read(inputs, spec), spec["fits"], []
    known = sample.whole["classes"][sample.rows]
    for repeat in repeats:
        seed = sample.seed("classes", repeat)
        for protocol in spec["protocols"]:
            for method in ("parameter_wise", "traditional"):
                if (model := methods.fit(sample.x, sizes[method], spec["options"][protocol], seed)) is None:
                    continue
                scores = {"ari": ari(known, model.row_labels_), "icl_bic": model.icl_bic_}
                records.append({"method": method, "protocol": protocol, "repeat": repeat} | scores)
        for method in BASELINES:
            rows = run_baseline(method, sample.x, sizes["traditional"][0], sizes["traditional"][1], seed).row_labels
            records.append({"method": method, "protocol": "default", "repeat": repeat, "ari": ari(known, rows)})
    csv_files.write(records, outputs["table"])
