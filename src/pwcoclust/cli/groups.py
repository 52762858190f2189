"""The flag --group: the groups of columns of a mixed model."""

from argparse import Namespace
from collections.abc import Sequence

import pandas as pd

from ..codebook.names import ColumnFinder
from ..estimators.mixed import Group
from ..estimators.single import FamilyCoclustering
from .arguments import FAMILY_CHOICES, group_parser
from .estimator import Sizes, given_sizes, make_estimator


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
    finder = ColumnFinder(names)
    if (positions := finder.find(columns)) is None:
        unknown = next(item.strip() for item in columns.split(",") if finder.find(item.strip()) is None)
        raise ValueError(f"--group: {finder.not_found(unknown)}")
    return (name, estimator, list(positions)), sizes


def columns_named_in_groups(arguments: Namespace) -> list[str]:
    """These are data, whatever the codebook or a guess says."""
    listed = [words[2] for words in arguments.groups if len(words) > 2]
    return [*listed, *(item.strip() for columns in listed for item in columns.split(","))]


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
