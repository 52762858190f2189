"""A checked setting as a design: its points, its functions, and the values that each function gets at each point."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ..catalogue import kind_of_data
from .factors import Point, points_of
from .functions import GIVEN, Function, find_function
from .measures import BOUNDS
from .models import MODELS, Model, Search, paper, with_implied

Setting = dict[str, Any]

SWEPT_KEYS = (  # those whose values are single numbers or words, and whose change leaves the other keys valid
    *("study", "generator", "n", "p", "levels", "missing", "mean_separation", "variance_contrast", "signal"),
    *("cluster_sizes", "column_partitions", "noise", "degrees_of_freedom", "skewness"),
)
_ARRAYS = ("means", "variances", "row_proportions", "mean_proportions", "variance_proportions")


def as_arguments(values: dict[str, Any]) -> dict[str, Any]:
    """New copies for one call, with the setting's tables as arrays."""
    return {name: _copied(value, name in _ARRAYS, name == "parameters") for name, value in values.items()}


def _copied(value: Any, is_array: bool = False, holds_arrays: bool = False) -> Any:
    if isinstance(value, dict):
        return {key: _copied(each, holds_arrays) for key, each in value.items()}
    if not isinstance(value, list):
        return value
    try:
        return np.array(value, float) if is_array else list(map(_copied, value))
    except (TypeError, ValueError):  # ragged, which the function that reads it will say
        return list(map(_copied, value))


def searched_by(method: Function) -> list[str]:
    """The ranges that a built-in method needs for its search."""
    model = MODELS["parameter_wise"] if method.call is paper else method.call
    return model.size_names if isinstance(model, Model) else []


class Study:
    def __init__(self, setting: Setting) -> None:
        self.setting, self.sweep = setting, setting["sweep"]
        self.points = points_of(self.sweep)

    def _find(self, kind: str, names: list[str]) -> list[Function]:
        return [find_function(kind, name, self.setting["code"]) for name in names]

    @cached_property
    def generators(self) -> dict[str, Function]:
        names = self.sweep.get("generator", [self.setting["generator"]])
        return {function.name: function for function in self._find("generator", names)}

    @cached_property
    def methods(self) -> list[Function]:
        return self._find("method", self.setting["methods"])

    @cached_property
    def measures(self) -> list[Function]:
        return self._find("measure", [name for name in self.setting["measures"] if name not in BOUNDS])

    @property
    def functions(self) -> list[Function]:
        return [*self.generators.values(), *self.methods, *self.measures]

    def generator_at(self, point: Point) -> Function:
        return self.generators[(self.setting | point)["generator"]]

    def values_at(self, point: Point) -> dict[str, Any]:
        """All that a function can ask for by name. A factor outranks an argument, and that a key."""
        return self.setting | self.setting["arguments"] | point

    def values_for(self, function: Function, point: Point) -> dict[str, Any]:
        """A key that the setting leaves at its default does not replace the function's own default."""
        values, unwritten = self.values_at(point), set(self.setting["unwritten"]) - set(point)
        names = [*function.required, *(name for name in function.optional if name not in unwritten)]
        return {name: values[name] for name in names if name in values and name not in GIVEN[function.kind]}

    def strategy_at(self, point: Point) -> str:
        return (self.setting | point)["study"]

    def search_at(self, point: Point, method: Function) -> Search:
        """Whatever the other methods and levels are, so that adding one refits nothing."""
        ranges = self.setting["search"]
        if self.strategy_at(point) == "recovery" or not method.asks_for("search"):
            return {}
        if names := searched_by(method):
            implied = with_implied(ranges, self.values_at(point).get("p", np.inf))
            ranges = {name: implied[name] for name in names}
        return {name: range(low, high + 1) for name, (low, high) in ranges.items()}

    def options_at(self, point: Point, protocol: str) -> dict[str, Any]:
        """The setting's `fit`, then the protocol, and then the factors: what is being compared has the last word."""
        options = {"strategy": self.strategy_at(point)} | self.setting["options"][protocol]
        options |= {name: point[name] for name in self.setting["option_factors"]}
        if kind_of_data(self.setting["family"]) == "answers":
            options["levels"] = range(1, self.values_at(point)["levels"] + 1)
        return options

    def runs(self, replicate: int) -> Iterator[tuple[Function, str]]:
        """Each method with its protocol. A slow protocol may run on the first few replicates only."""
        fewer = self.setting["fewer_replicates"]
        protocols = [name for name in self.setting["protocols"] if replicate < fewer.get(name, np.inf)]
        for method in self.methods:
            yield from ((method, protocol) for protocol in (protocols if method.asks_for("options") else ["default"]))

    @cached_property
    def designs(self) -> list[list[int]]:
        """The positions of the points, in groups that share their data, since they differ for the methods only."""
        groups: dict[tuple[str, ...], list[int]] = {}
        for position, point in enumerate(self.points):
            generator = self.generator_at(point)
            drawn_by = [repr(level) for name, level in point.items() if generator.asks_for(name)]
            groups.setdefault((generator.name, *drawn_by), []).append(position)
        return list(groups.values())

    def tasks(self) -> list[tuple[list[int], int]]:
        """Each data set: the points that share it, and its replicate."""
        return list(product(self.designs, range(self.setting["replicates"])))

    def layout(self) -> dict[str, Any]:
        """The fields of the `Layout` of its tables and figure."""
        own = [function.name for function in self.functions if function.is_own]
        own += [factor for factor in self.sweep if factor not in SWEPT_KEYS]
        return {
            "sweep": self.sweep,
            "replicates": self.setting["replicates"],
            "labels": {name: name for name in own} | self.setting["table"].get("labels", {}),
            "measures": self.setting["table"].get("measures", []),
        }

    def scales(self) -> dict[str, str]:
        """For each of our models among the methods, the kind of data whose likelihood its criterion has."""
        models = {method.name: method.call for method in self.methods if isinstance(method.call, Model)}
        return {name: kind_of_data(model.family) for name, model in models.items()}
