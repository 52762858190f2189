"""Load and check the simulation settings. Every error names its file and field."""

import math
from pathlib import Path
from typing import Any

import yaml

from ..limits import MAX_MODELS
from ..workflow.config_files import Loader, check_range, check_schema, with_defaults
from .protocols import REPLICATION, with_builtin_protocols
from .sweeps import MODELS, PARTITIONS, Setting, design_at, kind_of_data, partitions, points, true_size

SIMULATIONS = ("simulation1", "simulation2", "simulation3", "simulation4")  # the paper's

_PARTITIONS = ("n_row_clusters", "n_mean_clusters", "n_variance_clusters")
_ALIASES = {  # every family's first two column partitions go by the Gaussian's names
    f"n_{name}_clusters": gaussian
    for own in PARTITIONS.values()
    if len(own) > 1
    for name, gaussian in zip(own, _PARTITIONS[1:], strict=False)
}
_GAUSSIAN_KEYS = {"means", "variances", "mean_separation", "variance_contrast", "signal", "cluster_sizes", "noise"}
_GAUSSIAN_KEYS |= {"column_partitions", "row_proportions", "mean_proportions", "variance_proportions"}


def _search_ranges(setting: Setting) -> dict[str, list[int]]:
    search = setting["search"]
    if setting["study"] == "recovery":
        if search:
            raise ValueError("search applies only to the studies exhaustive, greedy and lookahead")
        return {}
    ranges: dict[str, Any] = dict.fromkeys(_PARTITIONS, search) if isinstance(search, list) else {}
    ranges |= {} if isinstance(search, list) else {_ALIASES.get(name, name): bounds for name, bounds in search.items()}
    for name, parameter in (("n_tail_clusters", "degrees_of_freedom"), ("n_skewness_clusters", "skewness")):
        ranges.setdefault(name, search if isinstance(search, list) and parameter in setting["parameters"] else [1, 1])
    if set(_PARTITIONS) - set(ranges) and "n_column_clusters" in ranges:  # enough if each model has one partition
        if all(len(partitions(method)) == 2 for method in setting["methods"] if method in MODELS):
            ranges = dict.fromkeys(_PARTITIONS[1:], (1, 1)) | ranges
    elif isinstance(search, list) and len(PARTITIONS[setting["family"]]) == 1:
        ranges["n_column_clusters"] = search
    if absent := [name for name in _PARTITIONS if name not in ranges]:
        raise ValueError(f"search: the study {setting['study']} needs a range for {', '.join(absent)}")
    n, p = (min(setting["sweep"].get(axis, [setting[axis]])) for axis in "np")
    means, variances = ranges["n_mean_clusters"], ranges["n_variance_clusters"]
    ranges.setdefault("n_column_clusters", [min(means[0], variances[0]), min(p, means[1] * variances[1])])
    for name, bounds in ranges.items():
        check_range(f"search.{name}", bounds, n if "row" in name else p)
    if math.prod(high - low + 1 for name, (low, high) in ranges.items() if name != "n_column_clusters") > MAX_MODELS:
        raise ValueError(f"search spans more than the limit of {MAX_MODELS:,} models")
    return ranges


def _check_family(setting: Setting, given: set[str]) -> None:
    family = setting["family"]
    needed = {"means", "variances"} if family == "gaussian" else {"parameters"}
    needed |= {"levels"} if kind_of_data(family) == "answers" else set()
    if absent := sorted(needed - given):
        raise ValueError(f"{absent[0]!r} is a required property of the family {family}")
    unused = ({"parameters", "levels"} - needed) | (set() if family == "gaussian" else _GAUSSIAN_KEYS)
    if extra := sorted(unused & given):
        raise ValueError(f"{extra[0]} has no effect in the family {family}")
    for method in setting["methods"]:
        if method in MODELS and kind_of_data(MODELS[method][0]) not in ("numbers", kind_of_data(family)):
            raise ValueError(f"methods: {method} needs {kind_of_data(MODELS[method][0])}, which {family} does not draw")


def _load_setting(path: Path, schemas: Path, protocols: dict[str, Any]) -> Setting:
    if path.suffix != ".yaml":
        raise ValueError("the name must end in .yaml")
    written = yaml.load(path.read_bytes(), Loader)
    setting = with_defaults(written, check_schema(written, schemas, "setting.schema.yaml"), path.stem)
    setting.setdefault("methods", ["parameter_wise" if setting["family"] == "gaussian" else setting["family"]])
    _check_family(setting, {*written, *setting["sweep"]})
    protocols = with_builtin_protocols(protocols) | setting["own_protocols"]
    if path.stem in SIMULATIONS:  # the audit needs both
        needed = [name for name in (REPLICATION, "default") if name not in setting["protocols"]]
        setting["protocols"] = [*setting["protocols"], *needed]
    for key, noise in (("degrees_of_freedom", "student_t"), ("skewness", "skewed")):
        if (key in written or key in setting["sweep"]) and setting["noise"] != noise:
            raise ValueError(f"{key} has no effect unless noise is {noise}")
    for point in points(setting):
        design = design_at(setting, point)
        if any(design.p < true_size(design, method)[1] for method in setting["methods"] if method in MODELS):
            raise ValueError("p is smaller than the number of combined column clusters")
    if unknown := [name for name in setting["protocols"] if name not in protocols]:
        raise ValueError(f"protocols: {unknown[0]!r} is not among those of config.yaml, {list(protocols)}")
    if unknown := [name for name in setting["fewer_replicates"] if name not in setting["protocols"]]:
        raise ValueError(f"fewer_replicates: {unknown[0]!r} is not among the setting's protocols")
    # A protocol is what is being compared, so its options outrank the setting's.
    resolved = {name: setting["fit"] | protocols[name] for name in setting["protocols"]}
    if setting["study"] != "recovery" and not MODELS.keys() & set(setting["methods"]):
        return setting | {"search": {}, "options": resolved}
    return setting | {"search": _search_ranges(setting), "options": resolved}


def load_settings(folder: Path, schemas: Path, protocols: dict[str, Any]) -> dict[str, Setting]:
    settings = {}
    for path in sorted(folder.glob("[!.]*.y*ml")):
        try:
            settings[path.stem] = _load_setting(path, schemas, protocols)
        except (ValueError, yaml.YAMLError) as error:
            raise ValueError(f"{path}: {error}") from None
    return settings
