"""Mistakes in a setting, which stop the run before any job, and doubts about it, which get a warning."""

import inspect
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ..catalogue import kind_of_data
from ..simulation import Design
from ..workflow.spelling import suggestion
from .design import Setting, Study, as_arguments
from .functions import GIVEN, Function
from .generators import FamilyDesign, from_family, gaussian
from .measures import BOUNDS
from .models import Model, paper
from .running import KEY_COLUMNS

_SUMMARY_COLUMNS = ("metric", "mean", "sd", "se", "low", "high", "replicates", "n_failed", "error")
_DESIGN_KEYS = {name for each in (gaussian, from_family) for name in inspect.signature(each).parameters}
_DESIGN_KEYS -= {"rng", "family"}
_SEARCH_OPTIONS = ("strategy", "criterion")
_OPTIONS_OF_NUMBERS = ("standardize", "center", "normalize", "min_variance")


def _models(study: Study) -> list[Model]:
    return [method.call for method in study.methods if isinstance(method.call, Model)]


def _is_used(study: Study, name: str) -> bool:
    if name in study.setting["option_factors"] and any(method.asks_for("options") for method in study.methods):
        return True
    return name in ("study", "generator") or any(function.asks_for(name) for function in study.functions)


def _check_names(study: Study) -> None:
    setting, given = study.setting, [name for names in GIVEN.values() for name in names]
    asked = {name for function in study.functions for name in (*function.required, *function.optional)} - set(given)
    for field in ("arguments", "sweep"):
        if clashes := [name for name in setting[field] if name in given]:
            raise ValueError(f"{field}.{clashes[0]}: the study itself gives {clashes[0]} to the functions; rename it")
    measures = [measure.name for measure in study.measures]
    for factor in study.sweep:
        if factor in (*KEY_COLUMNS, *_SUMMARY_COLUMNS, *BOUNDS, *measures):
            raise ValueError(f"sweep.{factor}: the results have another column of this name")
        if not _is_used(study, factor):
            raise ValueError(f"sweep.{factor}: nothing uses this factor{suggestion(factor, sorted(asked))}")
    if clashes := [name for name in measures if name in (*KEY_COLUMNS, "error")]:
        raise ValueError(f"measures: the results have another column named {clashes[0]}")
    for function in study.functions:
        supplied = [*GIVEN[function.kind], *study.values_at(study.points[0])]
        for name in (name for name in function.required if name not in supplied):
            if not function.is_own:
                raise ValueError(f"{name!r} is a required property of the family {setting['family']}")
            problem = f"the {function.kind} {function.name} asks for {name!r}, which nothing supplies"
            raise ValueError(f"arguments: {problem}{suggestion(name, supplied)}")


def _check_built_in_keys(study: Study, written: Setting) -> None:
    """Only where the built-in generator draws all the data, since an own one may read these keys as it likes."""
    if any(generator.is_own for generator in study.generators.values()):
        return
    family, given = study.setting["family"], {*written, *study.sweep, *study.setting["arguments"]}
    if kind_of_data(family) == "answers" and "levels" not in given:
        raise ValueError(f"'levels' is a required property of the family {family}")
    if family != "gaussian" and "parameters" not in given:
        raise ValueError(f"'parameters' is a required property of the family {family}")
    unused = [name for name in sorted(given & _DESIGN_KEYS) if not _is_used(study, name)]
    if unused := unused + (["levels"] if "levels" in given and kind_of_data(family) != "answers" else []):
        raise ValueError(f"{unused[0]} has no effect in the family {family}")
    noises = {study.values_at(point)["noise"] for point in study.points}
    for key, noise in (("degrees_of_freedom", "student_t"), ("skewness", "skewed")):
        if key in given and noise not in noises:
            raise ValueError(f"{key} has no effect unless noise is {noise}")
    for model in _models(study):
        if (kind := kind_of_data(model.family)) not in ("numbers", kind_of_data(family)):
            raise ValueError(f"methods: {model.family} needs {kind}, which {family} does not draw")


def _true_counts(values: dict[str, Any]) -> dict[str, int]:
    """The numbers of clusters that the setting's tables show."""
    tables = list(values["parameters"].values()) or [values[name] for name in ("means", "variances") if name in values]
    if not tables or not all(len(table) and isinstance(table[0], list) for table in tables):
        return {}
    widths = [len(table[0]) for table in tables]
    n_combined = widths[0] if values["column_partitions"] == "coinciding" else int(np.prod(widths))
    counts = {"n_row_clusters": len(tables[0]), "n_column_clusters": n_combined}
    if not values["parameters"] and len(widths) == 2:
        counts |= {"n_mean_clusters": widths[0], "n_variance_clusters": widths[1]}
    return counts


def _check_gaussian_designs(study: Study) -> None:
    for point in (study.points[positions[0]] for positions in study.designs):
        if (generator := study.generator_at(point)).call is gaussian:
            values = study.values_for(generator, point)
            Design(**{name: values[name] for name in inspect.signature(Design).parameters})
        if not generator.is_own and any(model.n_axes == 2 for model in _models(study)):
            values = study.values_at(point)
            if values["p"] < _true_counts(values).get("n_column_clusters", 0):
                raise ValueError("p is smaller than the number of combined column clusters")


def check_family_designs(study: Study) -> None:
    """This imports the family, which takes seconds. So the workflow calls it only for the studies that it builds."""
    for point in (study.points[positions[0]] for positions in study.designs):
        if (generator := study.generator_at(point)).call is from_family:
            FamilyDesign(**as_arguments(study.values_for(generator, point)))


def _check_table(study: Study) -> None:
    """An own function may return further columns, which only a run can show. A near miss is refused all the same."""
    known = [*BOUNDS, *(measure.name for measure in study.measures)]
    for name in study.setting["table"].get("measures", ()):
        hint = suggestion(name, known)
        is_quoted = study.setting["code"] is not None and _mentions(study.setting["code"], name)
        if name not in known and not is_quoted and (study.setting["code"] is None or "did you mean" in hint):
            raise ValueError(f"table.measures: {name!r} is not a measure of this study{hint}")


def _mentions(code: str, name: str) -> bool:
    text = Path(code).read_text(encoding="utf-8")
    return any(written in text for written in (f'"{name}"', f"'{name}'", f"{name}="))


def check_study(study: Study, written: Setting) -> None:
    _check_names(study)
    _check_built_in_keys(study, written)
    _check_gaussian_designs(study)
    _check_table(study)


def _excluded_truths(study: Study) -> Iterator[str]:
    searched = {name for model in _models(study) for name in model.size_names} | {"n_row_clusters"}
    for point in study.points:
        generator, ranges = study.generator_at(point), study.search_at(point)
        if generator.asks_for("means") or generator.asks_for("parameters"):
            for name, count in _true_counts(study.values_at(point)).items():
                if name in searched and name in ranges and count not in ranges[name]:
                    yield f"search.{name}: the range {study.setting['search'][name]} excludes the true number, {count}"


def _why_idle(option: str, study: Study, methods: list[Function]) -> str | None:
    """Why an option of the fit can have no effect. An own method may do with its options as it likes."""
    setting = study.setting
    if any(method.is_own for method in methods) or any(each.asks_for(option) for each in study.functions):
        return None
    if not methods:
        return "none of the methods is one of our models"
    families = {model.family for model in _models(study)}
    resolved = [study.options_at(point, protocol) for point in study.points for protocol in setting["protocols"]]
    if option in _SEARCH_OPTIONS and not setting["search"]:
        return "the study has no search"
    if option in _OPTIONS_OF_NUMBERS and "numbers" not in map(kind_of_data, families):
        return "no method is a model of real numbers"
    if option == "mean_update" and Model("gaussian", 3) not in _models(study):
        return "it concerns only the method parameter_wise"
    if option == "levels" and "answers" not in map(kind_of_data, families):
        return "no method is a model of answers"
    if option == "max_restarts" and all(each.get("empty_clusters") != "restart" for each in resolved):
        return "no protocol has empty_clusters: restart"
    if option in setting["fit"] and all(each[option] != setting["fit"][option] for each in resolved):
        return "every protocol, or a factor, sets it otherwise"
    return None


def _idle_options(study: Study) -> Iterator[str]:
    setting, methods = study.setting, [method for method in study.methods if method.asks_for("options")]
    places = {f"fit.{name}": name for name in setting["fit"]}
    places |= {f"sweep.{name}": name for name in setting["option_factors"]}
    for protocol, options in setting["own_protocols"].items():
        if protocol not in setting["protocols"]:
            yield f"own_protocols.{protocol} has no effect, since `protocols` does not name it"
        else:
            places |= {f"own_protocols.{protocol}.{name}": name for name in options}
    for place, option in places.items():
        if reason := _why_idle(option, study, methods):
            yield f"{place} has no effect, since {reason}"


def doubts_about(study: Study, written: Setting) -> list[str]:
    unasked = [f"arguments.{name}" for name in study.setting["arguments"] if not _is_used(study, name)]
    unasked += [name for name in written if name in _DESIGN_KEYS and not _is_used(study, name)]
    doubts = [f"{place} has no effect, since no function asks for it" for place in unasked]
    if written.get("study") == "lookahead" and any(method.call is paper for method in study.methods):
        doubts.append("methods: paper has no lookahead, so it runs the paper's greedy search")
    return list(dict.fromkeys([*doubts, *_excluded_truths(study), *_idle_options(study)]))
