"""Load the simulation settings. Every error and warning names its file and field."""

import math
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..catalogue import FAMILIES
from ..utils.limits import MAX_MODELS
from ..workflow.config_files import ConfigWarning, check_range, check_schema, load_schemas, read_yaml, with_defaults
from ..workflow.spelling import suggestion
from .checks import check_study, doubts_about
from .design import SWEPT_KEYS, Setting, Study
from .factors import level_text
from .models import Model
from .protocols import with_builtin_protocols

_SIZES = ("n_row_clusters", "n_mean_clusters", "n_variance_clusters")
_ALIASES = {  # every family's first two column partitions go by the Gaussian's names
    f"n_{name}_clusters": gaussian
    for entry in FAMILIES.values()
    if len(entry.partitions) > 1
    for name, gaussian in zip(entry.partitions, _SIZES[1:], strict=False)
}


def _check_sweep(sweep: dict[str, list[Any]], schemas: Path) -> list[str]:
    """Each level must be valid where it will be used. Returns the factors that are options of the fit."""
    keys, options = (load_schemas(schemas)[f"{name}.schema.yaml"]["properties"] for name in ("setting", "fit"))
    for factor, levels in sweep.items():
        if len(set(map(level_text, levels))) < len(levels):
            raise ValueError(f"sweep.{factor}: two levels are the same")
        if factor in keys and factor not in SWEPT_KEYS:
            raise ValueError(f"sweep.{factor}: this key cannot be a factor; those that can: {', '.join(SWEPT_KEYS)}")
        if factor in keys or factor in options:
            reference = f"{'setting' if factor in keys else 'fit'}.schema.yaml#/properties/{factor}"
            for level in levels:
                check_schema(level, schemas, reference, f"sweep.{factor}")
    return [factor for factor in sweep if factor in options and factor not in keys]


def _least(study: Study, axis: str) -> float:
    return min(study.values_at(point).get(axis, math.inf) for point in study.points)


def _search_ranges(study: Study) -> dict[str, list[int]]:
    setting, search = study.setting, study.setting["search"]
    if all(study.values_at(point)["study"] == "recovery" for point in study.points):
        if search:
            raise ValueError("search applies only to the studies exhaustive, greedy and lookahead")
        return {}
    searchers = [method for method in study.methods if method.asks_for("search")]
    if not searchers:
        return {}
    models = [method.call for method in searchers if isinstance(method.call, Model)]
    n, p = _least(study, "n"), _least(study, "p")
    if isinstance(search, list):
        ranges: dict[str, Any] = dict.fromkeys(_SIZES, search)
        ranges |= {"n_column_clusters": search} if len(FAMILIES[setting["family"]].partitions) == 1 else {}
    else:
        ranges = {_ALIASES.get(name, name): bounds for name, bounds in search.items()}
    for name, parameter in (("n_tail_clusters", "degrees_of_freedom"), ("n_skewness_clusters", "skewness")):
        if any(name in model.size_names for model in models):
            is_drawn = isinstance(search, list) and parameter in setting["parameters"]
            ranges.setdefault(name, search if is_drawn else [1, 1])
    if "n_mean_clusters" in ranges and "n_variance_clusters" in ranges:
        means, variances = ranges["n_mean_clusters"], ranges["n_variance_clusters"]
        ranges.setdefault("n_column_clusters", [min(means[0], variances[0]), min(p, means[1] * variances[1])])
    needed = ["n_row_clusters", *(name for model in models for name in model.size_names)]
    needed += _SIZES if any(method.name == "paper" and not method.is_own for method in searchers) else ()
    if absent := [name for name in dict.fromkeys(needed) if name not in ranges]:
        raise ValueError(f"search: the study {setting['study']} needs a range for {', '.join(absent)}")
    for name, bounds in ranges.items():
        check_range(f"search.{name}", bounds, n if "row" in name else p)
    if math.prod(high - low + 1 for name, (low, high) in ranges.items() if name != "n_column_clusters") > MAX_MODELS:
        raise ValueError(f"search spans more than the limit of {MAX_MODELS:,} models")
    return ranges


def _options(setting: Setting, protocols: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """A protocol is what is being compared, so its options outrank the setting's."""
    protocols = with_builtin_protocols(protocols) | setting["own_protocols"]
    for field, valid in (("protocols", protocols), ("fewer_replicates", setting["protocols"])):
        if unknown := [name for name in setting[field] if name not in valid]:
            raise ValueError(f"{field}: {unknown[0]!r} is not among the protocols{suggestion(unknown[0], valid)}")
    return {name: setting["fit"] | protocols[name] for name in setting["protocols"]}


def _complete(path: Path, written: Setting, schemas: Path, protocols: dict[str, Any], needed: Sequence[str]) -> Setting:
    if path.suffix != ".yaml":
        raise ValueError("the name must end in .yaml")
    check_schema(written, schemas, "setting.schema.yaml")
    setting = with_defaults(written, load_schemas(schemas)["setting.schema.yaml"], path.stem)
    setting["option_factors"] = _check_sweep(setting["sweep"], schemas)
    setting = {factor: levels[0] for factor, levels in setting["sweep"].items() if factor == "study"} | setting
    if "study" not in setting:
        raise ValueError("'study' is a required property")
    is_gaussian = setting["family"] == "gaussian"
    setting.setdefault("generator", "gaussian" if is_gaussian else "from_family")
    setting.setdefault("methods", ["parameter_wise" if is_gaussian else setting["family"]])
    setting["unwritten"] = sorted(set(setting) - {*written, *setting["arguments"]})
    setting["protocols"] = list(dict.fromkeys([*setting["protocols"], *needed]))
    setting["options"] = _options(setting, protocols)
    if setting["code"] is not None:
        if not (code := path.parent / setting["code"]).is_file():
            beside = [each.name for each in path.parent.glob("*.py")]
            raise ValueError(f"code: there is no {code}{suggestion(setting['code'], beside)}")
        setting["code"] = code.as_posix()
    check_study(study := Study(setting), written)
    setting["search"] = _search_ranges(study)
    for doubt in doubts_about(study, written):
        warnings.warn(f"{path}: {doubt}", ConfigWarning, stacklevel=1)
    return setting


def load_setting(path: Path, schemas: Path, protocols: dict[str, Any], needed: Sequence[str] = ()) -> Setting:
    """The `needed` protocols are added to those that the setting names."""
    written = read_yaml(path)
    try:
        return _complete(path, written, schemas, protocols, needed)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def load_settings(
    folder: Path, schemas: Path, protocols: dict[str, Any], needed: Mapping[str, Sequence[str]] | None = None
) -> dict[str, Setting]:
    paths = sorted(folder.glob("[!.]*.y*ml"))
    return {path.stem: load_setting(path, schemas, protocols, (needed or {}).get(path.stem, ())) for path in paths}
