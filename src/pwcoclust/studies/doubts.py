"""Parts of a setting that can run, but cannot do what their author expects. Each gets a warning."""

import re
from collections.abc import Iterator
from itertools import product

from ..catalogue import kind_of_data
from ..workflow.spelling import nearest
from .checks import DESIGN_KEYS, asked_names, is_used, models_of, true_counts
from .design import Setting, Study
from .functions import Function
from .models import Model, paper

_SEARCH_OPTIONS = ("strategy", "criterion")
_OPTIONS_OF_NUMBERS = ("standardize", "center", "normalize", "min_variance")


def _excluded_truths(study: Study) -> Iterator[str]:
    for point, method in product(study.points, study.methods):
        generator, ranges = study.generator_at(point), study.search_at(point, method)
        if generator.asks_for("means") or generator.asks_for("parameters"):
            for name, count in true_counts(study.values_at(point)).items():
                is_searched = name in ranges and (name == "n_row_clusters" or not method.is_own)
                if is_searched and count not in (own := ranges[name]):
                    yield f"search.{name}: the range {[own[0], own[-1]]} excludes the true number, {count}"


def _why_idle(option: str, study: Study, methods: list[Function]) -> str | None:
    """Why an option of the fit can have no effect. An own method may do with its options as it likes."""
    setting = study.setting
    if any(method.is_own for method in methods) or any(each.asks_for(option) for each in study.functions):
        return None
    if not methods:
        return "none of the methods is one of our models"
    families = {model.family for model in models_of(study)}
    resolved = [study.options_at(point, protocol) for point in study.points for protocol in setting["protocols"]]
    if option in _SEARCH_OPTIONS and not setting["search"]:
        return "the study has no search"
    if option in _OPTIONS_OF_NUMBERS and "numbers" not in map(kind_of_data, families):
        return "no method is a model of real numbers"
    if option == "mean_update" and Model("gaussian", 3) not in models_of(study):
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


def _unasked(study: Study, written: Setting) -> Iterator[str]:
    for name in study.setting["arguments"]:
        if not any(function.asks_for(name) for function in study.functions):
            meant = nearest(name, asked_names(study))
            hint = f"; did you mean {meant!r}?" if meant else ""
            yield f"arguments.{name} has no effect, since no function asks for it{hint}"
    for name in written:
        if name in DESIGN_KEYS and not is_used(study, name):
            yield f"{name} has no effect, since no function asks for it"


def doubts_about(study: Study, written: Setting) -> list[str]:
    doubts = list(_unasked(study, written))
    if written.get("search") and not study.setting["search"]:
        doubts.append("search has no effect, since none of the methods searches")
    for factor, levels in study.sweep.items():
        if len(levels) == 1 and re.fullmatch(r"[-\d.]+(:[-\d.]+)+", str(levels[0])):
            doubts.append(f"sweep.{factor}: {levels[0]} is one word, and no range; list the levels, as in [1, 2, 3]")
    if written.get("study") == "lookahead" and any(method.call is paper for method in study.methods):
        doubts.append("methods: paper has no lookahead, so it runs the paper's greedy search")
    return list(dict.fromkeys([*doubts, *_excluded_truths(study), *_idle_options(study)]))
