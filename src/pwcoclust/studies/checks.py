"""Mistakes in a setting, which stop the run before any job."""

import inspect
from typing import Any

import numpy as np

from ..catalogue import kind_of_data
from ..simulation import Design
from ..workflow.spelling import nearest, suggestion
from .design import Setting, Study, as_arguments
from .factors import level_text
from .functions import BUILT_INS, GIVEN, could_name, is_from_library, own_functions
from .generators import FamilyDesign, from_family, gaussian
from .measures import BOUNDS
from .models import Model
from .running import KEY_COLUMNS

_SUMMARY_COLUMNS = ("metric", "mean", "sd", "se", "low", "high", "replicates", "n_failed", "error")
DESIGN_KEYS = {name for each in (gaussian, from_family) for name in inspect.signature(each).parameters}
DESIGN_KEYS -= {"rng", "family"}


def models_of(study: Study) -> list[Model]:
    return [method.call for method in study.methods if isinstance(method.call, Model)]


def is_used(study: Study, name: str) -> bool:
    if name in study.setting["option_factors"] and any(method.asks_for("options") for method in study.methods):
        return True
    return name in ("study", "generator") or any(function.asks_for(name) for function in study.functions)


def asked_names(study: Study) -> list[str]:
    """Those that a factor or an argument could supply."""
    asked = {name for each in study.functions for name in (*each.required, *each.optional)}
    return sorted(asked.difference(*GIVEN.values()))


def _check_names(study: Study, options: list[str]) -> None:
    setting, given = study.setting, [name for names in GIVEN.values() for name in names]
    for field in ("arguments", "sweep"):
        if clashes := [name for name in setting[field] if name in given]:
            raise ValueError(f"{field}.{clashes[0]}: the study itself gives {clashes[0]} to the functions; rename it")
    measures = [measure.name for measure in study.measures]
    for factor in study.sweep:
        if factor in (*KEY_COLUMNS, *_SUMMARY_COLUMNS, *BOUNDS, *measures):
            raise ValueError(f"sweep.{factor}: the results have another column of this name")
        if not is_used(study, factor):
            hint = suggestion(factor, [*asked_names(study), *(options if models_of(study) else ())])
            raise ValueError(f"sweep.{factor}: nothing uses this factor{hint}")
    own = [name for name, value in own_functions(setting["code"]).items() if not is_from_library(value)]
    for name in setting["measures"]:
        if name in (*KEY_COLUMNS, "error") or (name in BOUNDS and name in own):
            raise ValueError(f"measures: the results have another column named {name}; rename the function")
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
    unused = [name for name in sorted(given & DESIGN_KEYS) if not is_used(study, name)]
    if unused := unused + (["levels"] if "levels" in given and kind_of_data(family) != "answers" else []):
        raise ValueError(f"{unused[0]} has no effect in the family {family}")
    noises = {study.values_at(point)["noise"] for point in study.points}
    for key, noise in (("degrees_of_freedom", "student_t"), ("skewness", "skewed")):
        if key in given and noise not in noises:
            raise ValueError(f"{key} has no effect unless noise is {noise}")
    for model in models_of(study):
        if (kind := kind_of_data(model.family)) not in ("numbers", kind_of_data(family)):
            raise ValueError(f"methods: {model.family} needs {kind}, which {family} does not draw")


def true_counts(values: dict[str, Any]) -> dict[str, int]:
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
        if not generator.is_own and any(model.n_axes == 2 for model in models_of(study)):
            values = study.values_at(point)
            if values["p"] < true_counts(values).get("n_column_clusters", 0):
                raise ValueError("p is smaller than the number of combined column clusters")


def check_family_designs(study: Study) -> None:
    """This imports the family, which takes seconds. So the workflow calls it only for the studies that it builds."""
    for point in (study.points[positions[0]] for positions in study.designs):
        if (generator := study.generator_at(point)).call is from_family:
            FamilyDesign(**as_arguments(study.values_for(generator, point)))


def _check_table(study: Study) -> None:
    """An own function may return further columns, which only a run can show. A near miss is refused all the same."""
    table, code = study.setting["table"], study.setting["code"]
    measures = [*BOUNDS, *(measure.name for measure in study.measures)]
    for name in table.get("measures", ()):
        if name not in measures and not could_name(code, name) and (code is None or nearest(name, measures)):
            raise ValueError(f"table.measures: {name!r} is not a measure of this study{suggestion(name, measures)}")
    levels = [level_text(level) for levels in study.sweep.values() for level in levels]
    shown = [*study.setting["methods"], *study.setting["protocols"], *study.sweep, *levels, *table.get("measures", ())]
    shown += [*measures, "method"]
    for name in table.get("labels", ()):
        is_known = name in (*shown, *BUILT_INS["method"], *own_functions(code)) or could_name(code, name)
        if not is_known and (code is None or nearest(name, shown)):
            raise ValueError(f"table.labels: this study has nothing named {name!r}{suggestion(name, shown)}")


def check_study(study: Study, written: Setting, options: list[str]) -> None:
    """`options` names those of the fit."""
    _check_names(study, options)
    _check_built_in_keys(study, written)
    _check_gaussian_designs(study)
    _check_table(study)
