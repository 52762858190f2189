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
from .checks import check_study
from .design import SWEPT_KEYS, Setting, Study, searched_by
from .doubts import doubts_about
from .factors import Sweep, level_text
from .models import with_implied
from .protocols import with_builtin_protocols

_SIZES = ("n_row_clusters", "n_mean_clusters", "n_variance_clusters")
_ALIASES = {  # every family's first two column partitions go by the Gaussian's names
    f"n_{name}_clusters": gaussian
    for entry in FAMILIES.values()
    if len(entry.partitions) > 1
    for name, gaussian in zip(entry.partitions, _SIZES[1:], strict=False)
}


def _properties(schemas: Path, name: str) -> dict[str, Any]:
    return load_schemas(schemas)[f"{name}.schema.yaml"]["properties"]


def _check_values(values: list[Any], schemas: Path, schema: str, key: str, field: str) -> None:
    for value in values:
        check_schema(value, schemas, f"{schema}.schema.yaml#/properties/{key}", f"{field}.{key}")


def _check_design_levels(sweep: Sweep, schemas: Path) -> None:
    """What the study itself reads, before it looks for any function."""
    for factor, levels in sweep.items():
        if len(set(map(level_text, levels))) < len(levels):
            raise ValueError(f"sweep.{factor}: two levels are the same")
        if factor in ("study", "generator", "n", "p"):
            _check_values(levels, schemas, "setting", factor, "sweep")


def _check_built_in_values(study: Study, schemas: Path) -> None:
    """A name that only the study's own functions read is theirs, even if a key or an option has it too."""
    keys, built_in = _properties(schemas, "setting"), [each for each in study.functions if not each.is_own]
    for name, value in study.setting["arguments"].items():
        if name in ("n", "p") or (name in keys and any(function.asks_for(name) for function in built_in)):
            _check_values([value], schemas, "setting", name, "arguments")
    for factor, levels in study.sweep.items():
        askers = [function for function in study.functions if function.asks_for(factor)]
        if factor in keys and not (askers and all(function.is_own for function in askers)):
            if factor not in SWEPT_KEYS:
                those = ", ".join(SWEPT_KEYS)
                raise ValueError(f"sweep.{factor}: this key cannot be a factor; those that can: {those}")
            _check_values(levels, schemas, "setting", factor, "sweep")
        if factor in study.setting["option_factors"] and any(each.asks_for("options") for each in study.methods):
            _check_values(levels, schemas, "fit", factor, "sweep")


def _least(study: Study, axis: str) -> float:
    return min(study.values_at(point).get(axis, math.inf) for point in study.points)


def _search_ranges(study: Study) -> dict[str, list[int]]:
    """Those that the setting gives."""
    setting, search = study.setting, study.setting["search"]
    if all(study.strategy_at(point) == "recovery" for point in study.points):
        if search:
            raise ValueError("search applies only to the studies exhaustive, greedy and lookahead")
        return {}
    if not any(method.asks_for("search") for method in study.methods):
        return {}
    if isinstance(search, list):
        ranges: dict[str, Any] = dict.fromkeys(_SIZES, search)
        ranges |= {"n_column_clusters": search} if len(FAMILIES[setting["family"]].partitions) == 1 else {}
        drawn = (("n_tail_clusters", "degrees_of_freedom"), ("n_skewness_clusters", "skewness"))
        return ranges | {name: search for name, parameter in drawn if parameter in setting["parameters"]}
    if not search:
        raise ValueError(f"search: the study {setting['study']} needs a range, such as [1, 5]")
    return {_ALIASES.get(name, name): bounds for name, bounds in search.items()}


def _check_search(study: Study) -> None:
    if not (ranges := study.setting["search"]):
        return
    needed = [name for method in study.methods for name in searched_by(method)]
    if absent := [name for name in dict.fromkeys(["n_row_clusters", *needed]) if name not in with_implied(ranges)]:
        raise ValueError(f"search: the study {study.setting['study']} needs a range for {', '.join(absent)}")
    for name, bounds in ranges.items():
        check_range(f"search.{name}", bounds, _least(study, "n" if "row" in name else "p"))
    counted = [bounds for name, bounds in ranges.items() if name != "n_column_clusters"]
    if math.prod(high - low + 1 for low, high in counted) > MAX_MODELS:
        raise ValueError(f"search spans more than the limit of {MAX_MODELS:,} models")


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
    _check_design_levels(setting["sweep"], schemas)
    options = _properties(schemas, "fit").keys() - _properties(schemas, "setting").keys()
    setting["option_factors"] = [factor for factor in setting["sweep"] if factor in options]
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
    _check_built_in_values(study := Study(setting), schemas)
    check_study(study, written, sorted(options))
    setting["search"] = _search_ranges(study)
    _check_search(study)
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
