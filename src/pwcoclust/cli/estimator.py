"""From the flags of `fit` and `select` to an estimator and its numbers of clusters."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..catalogue import make_model
from ..estimators.base import BaseCoclustering
from .arguments import SIZE_FLAGS

Sizes = dict[str, Any]  # by the estimator's argument: a number, a range, or None where the user gave none
_DATA_OPTIONS = ("levels", "standardize", "center", "normalize", "min_variance")


def flag_of(size_name: str) -> str:
    """Such as --means for n_mean_clusters, and for items__n_mode_clusters the group's setting."""
    group, _, name = size_name.rpartition("__")
    flag = SIZE_FLAGS[name.removeprefix("n_").removesuffix("_clusters")]
    return f"{flag.removeprefix('--')} of the group {group!r}" if group else flag


def _read_levels(words: Sequence[str]) -> list[Any]:
    levels = [word.strip() for word in words[0].split(",")] if len(words) == 1 else list(words)
    try:
        return [float(level) for level in levels]
    except ValueError:
        return levels


def make_estimator(family: str, traditional: bool, flags: Namespace) -> BaseCoclustering:
    model = make_model(family.replace("-", "_"), traditional)
    for name in _DATA_OPTIONS:
        if (value := getattr(flags, name)) is None:
            continue
        if name not in model.get_params():
            hint = "; give it to a --group" if "groups" in model.get_params() else ""
            raise ValueError(f"--{name.replace('_', '-')} does not apply to --family {family}{hint}")
        model.set_params(**{name: _read_levels(value) if name == "levels" else value})
    return model


def given_sizes(partitions: Sequence[str], flags: Namespace, kind: str) -> Sizes:
    """The numbers of clusters of the rows and of these column partitions. A lone one also answers to --columns."""
    names = ["row", *partitions]
    given = {name: size for name in SIZE_FLAGS if (size := getattr(flags, name)) is not None}
    if len(partitions) == 1 and "column" in given and partitions[0] not in given:
        given[partitions[0]] = given.pop("column")
    for name in given:
        if name not in names:
            taken = ", ".join(SIZE_FLAGS[own] for own in names)
            raise ValueError(f"{SIZE_FLAGS[name]} does not apply to {kind}, which takes {taken}")
    return {f"n_{name}_clusters": given.get(name) for name in names}


def model_and_sizes(arguments: Namespace) -> tuple[BaseCoclustering, Sizes]:
    """All that can be checked before the file is read."""
    model = make_estimator(arguments.family, arguments.model == "traditional", arguments)
    model.set_params(n_jobs=arguments.jobs, random_state=arguments.seed)
    for flag, value, needed in (("--preset", arguments.preset, "normalize"), ("--group", arguments.groups, "groups")):
        if value and needed not in model.get_params():
            raise ValueError(f"{flag} does not apply to --family {arguments.family}")
    kind = f"--model {arguments.model} of --family {arguments.family}"
    return model, given_sizes(getattr(model, "partitions", []), arguments, kind)
