"""The flag --group: the groups of columns of a mixed model."""

import re
from argparse import Namespace
from collections.abc import Sequence

import pandas as pd

from ..estimators.mixed import Group
from ..estimators.single import FamilyCoclustering
from .arguments import FAMILY_CHOICES, group_parser
from .estimator import Sizes, given_sizes, make_estimator


def _positions(item: str, names: list[str]) -> range:
    """Of a name, of `first:last` by names, or of a number or `low-high`, from 1 among the columns that were read."""
    if item in names:
        return range(names.index(item), names.index(item) + 1)
    first, _, last = item.partition(":")
    if first in names and last in names:
        return range(names.index(first), names.index(last) + 1)
    if re.fullmatch(r"\d+([-:]\d+)?", item):
        bounds = [int(bound) for bound in re.split("[-:]", item)]
        if 1 <= bounds[0] <= bounds[-1] <= len(names):
            return range(bounds[0] - 1, bounds[-1])
    raise ValueError(
        f"--group: {item!r} is not a column's name, a span of names such as {names[0]}:{names[-1]}, or of numbers "
        f"within 1-{len(names)}"
    )


def _named_group(words: Sequence[str], names: list[str], traditional: bool) -> tuple[Group, Sizes]:
    if len(words) < 3 or words[1] not in FAMILY_CHOICES:
        raise ValueError(
            f"--group takes a name, a family and columns, as in: mood ordinal q1:q9; not {' '.join(words)}"
        )
    name, family, columns, *settings = words
    flags = group_parser().parse_args([f"--{setting}" for setting in settings])
    estimator = make_estimator(family, traditional, flags)
    if not isinstance(estimator, FamilyCoclustering) or flags.row is not None:
        raise ValueError(f"--group {name} must have one family, and takes its row clusters from --rows")
    sizes = given_sizes(estimator.partitions, flags, f"the group {name!r}")
    items = [columns] if columns in names else [item.strip() for item in columns.split(",")]
    return (name, estimator, [position for item in items for position in _positions(item, names)]), sizes


def read_groups(arguments: Namespace, frame: pd.DataFrame) -> tuple[list[Group], Sizes]:
    """The user's groups, and their sizes. The model forms further groups from the other columns."""
    names, traditional = list(map(str, frame.columns)), arguments.model == "traditional"
    groups = []
    sizes: Sizes = {}
    for words in arguments.groups:
        group, own_sizes = _named_group(words, names, traditional)
        groups.append(group)
        sizes |= {f"{group[0]}__{name}": size for name, size in list(own_sizes.items())[1:]}
    return groups, sizes
