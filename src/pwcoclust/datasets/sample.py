"""A real data set as its analyses see it."""

from typing import Any, Self

import numpy as np

from ..workflow.job import Inputs
from ..workflow.seeds import derive_seed
from .samples import sampled_rows

Spec = dict[str, Any]  # the data set's name, the master seed, the `options` of each protocol, and some of its keys


class Sample:
    def __init__(self, whole: dict[str, np.ndarray], spec: Spec) -> None:
        self.whole, self.spec = whole, spec
        self.rows = sampled_rows(self.whole["x"], spec.get("sample"))
        self.x = self.whole["x"][self.rows]

    @classmethod
    def read(cls, inputs: Inputs, spec: Spec) -> Self:
        return cls(dict(np.load(inputs["whole"])), spec)

    def seed(self, *key: str | int) -> int:
        return derive_seed(self.spec["seed"], self.spec["name"], *key)

    def other(self, number: int) -> np.ndarray:
        """Another sample of as many rows."""
        sample = self.spec["sample"] | {"seed": self.seed("resample", number)}
        return self.whole["x"][sampled_rows(self.whole["x"], sample)]

    def bounds(self) -> dict[str, list[list[int]]]:
        """Of each model's search, cut to the size of the matrix."""
        ranges = zip((self.spec["search"]["rows"], self.spec["search"]["columns"]), self.x.shape, strict=True)
        rows, columns = ([low, max(low, min(high, length))] for (low, high), length in ranges)
        return {"traditional": [rows, columns], "parameter_wise": [rows, columns, columns]}
