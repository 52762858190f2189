"""The repeated analyses of a real data set. Each method is one task, and yields tidy records."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from sklearn.metrics import adjusted_rand_score

from .. import csv_files as tidy
from ..csv_files import Inputs, Outputs, Record
from ..inputs.samples import sampled_rows
from ..inputs.seeds import derive_seed
from . import comparison, holdout
from . import methods as models
from .baselines import BASELINES, run_baseline


class Analyses:
    def __init__(self, whole: dict[str, np.ndarray], spec: dict[str, Any]) -> None:
        self._whole, self._spec = whole, spec
        self._rows = sampled_rows(whole["x"], spec.get("sample"))
        self._x = whole["x"][self._rows]

    def _seed(self, *key: str | int) -> int:
        return derive_seed(self._spec["seed"], self._spec["name"], *key)

    def _bounds(self) -> list[list[list[int]]]:
        """Of the traditional and of the parameter-wise search, cut to the size of the matrix."""
        ranges = zip((self._spec["search"]["rows"], self._spec["search"]["columns"]), self._x.shape, strict=True)
        rows, columns = ([low, max(low, min(high, length))] for (low, high), length in ranges)
        return [[rows, columns], [rows, columns, columns]]

    def grid(self, protocol: str, n_means: int | None) -> Iterator[Record]:
        """The traditional grid, or the parameter-wise one at one number of mean clusters.

        Neighbours help each other within such a slice; the slices are independent so that they can run at once.
        """
        traditional, (rows, columns, _) = self._bounds()
        if n_means is None or n_means <= columns[1]:
            bounds = traditional if n_means is None else [rows, [n_means, n_means], columns]
            found = models.search(self._x, bounds, "exhaustive", self._spec["options"][protocol], self._seed("fit"))
            table = models.tried(found).drop(columns=["on_path", "complete_loglik"])
            yield from ({"protocol": protocol} | record for record in table.to_dict("records"))

    def greedy(self, repeat: int) -> Iterator[Record]:
        """Every model tried for the first seed, and for the others the path alone."""
        for protocol, options in self._spec["options"].items():
            for bounds in self._bounds():
                found = models.search(self._x, bounds, "greedy", options, self._seed("greedy", repeat))
                table = models.tried(found).filter(regex="model|_clusters|icl_bic|n_parameters|on_path")
                table["chosen"] = table.index == table.index[table["on_path"]][-1]
                for record in table[table["on_path"] | (repeat == 0)].to_dict("records"):
                    yield {"protocol": protocol, "repeat": repeat} | record

    def resamples(self, resample: int) -> Iterator[Record]:
        """The comparison on another sample of rows, and under single chains also where the greedy search stops."""
        sample_seed, seed = self._seed("resample", resample), self._seed("resample", resample, "fit")
        x = self._whole["x"][sampled_rows(self._whole["x"], self._spec["sample"] | {"seed": sample_seed})]
        for protocol, options in self._spec["options"].items():
            record = {"protocol": protocol, "resample": resample, "sample_seed": sample_seed, "fit_seed": seed}
            record |= comparison.measure(comparison.fit_all(x, self._spec["fits"], options, seed))
            for bounds in self._bounds() if protocol == "single_chain" else []:
                model = "traditional" if len(bounds) == 2 else "parameter_wise"
                chosen = models.search(x, bounds, "greedy", options, seed).best_params_
                record |= {f"{model}_stop_{name.split('_')[1]}s": count for name, count in chosen.items()}
            yield record

    def classes(self, repeat: int) -> Iterator[Record]:
        """Row clusters against known classes."""
        known, seed, sizes = self._whole["classes"][self._rows], self._seed("classes", repeat), self._spec["fits"]
        for protocol, options in self._spec["options"].items():
            for method in ("parameter_wise", "traditional"):
                model = models.estimator(sizes[method], options, seed).fit(self._x)
                ari = adjusted_rand_score(known, model.row_labels_)
                yield {"method": method, "protocol": protocol, "repeat": repeat, "ari": ari, "icl_bic": model.icl_bic_}
        for method in BASELINES:
            rows = run_baseline(method, self._x, sizes["traditional"][0], sizes["traditional"][1], seed).row_labels
            yield {"method": method, "protocol": "default", "repeat": repeat, "ari": adjusted_rand_score(known, rows)}

    def holdout(self, repeat: int, size: list[int]) -> Iterator[Record]:
        """Both models with the same numbers of means and variances, on the same split of all rows."""
        x, rng = self._whole["x"], np.random.default_rng(self._seed("holdout", repeat))
        held = (rng.random(x.shape) < self._spec["holdout"]["share"]) & ~np.isnan(x)
        train = np.where(held, np.nan, x)
        if size == self._spec["holdout"]["sizes"][0]:
            yield {"method": "additive", "size": "", "repeat": repeat} | holdout.score_additive(train, x, held)
        for method, counts in (("traditional", size), ("parameter_wise", [*size, size[1]])):
            model = models.estimator(counts, self._spec["options"]["default"], self._seed("holdout", repeat, "fit"))
            scores = holdout.score_model(model.fit(train), train, x, held)
            yield {"method": method, "size": str(tuple(counts)), "repeat": repeat} | scores


def run_batch(inputs: Inputs, outputs: Outputs, spec: dict[str, Any], analysis: str, tasks: list[Record]) -> None:
    run = getattr(Analyses(dict(np.load(inputs["whole"])), spec), analysis)
    tidy.write([record for task in tasks for record in run(**task)], outputs["table"])
