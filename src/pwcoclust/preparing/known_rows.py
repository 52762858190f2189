"""The user's partly known row labels."""

from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..core.structs import UNASSIGNED
from ..fitting.matrix import no_labels
from ..validation import are_positions, warn

# What -1, NaN, None and pandas' NA become when NumPy or a file turns them into text.
_UNKNOWN = {"", "-1", "-1.0", "nan", "NaN", "None", "NA", "<NA>", "NaT"}
_AMBIGUOUS = ("None", "NA")  # which may be classes too, such as no treatment and North America


class Earlier(NamedTuple):
    """Of an earlier fit whose rows are held, what the new model is to report. A held row would seem certain."""

    probabilities: np.ndarray
    cluster_names: np.ndarray | None
    known_rows: np.ndarray | None


class Known(NamedTuple):
    codes: np.ndarray  # each row's place in `names`, or UNASSIGNED; empty if no row is known
    names: list[Any]
    earlier: Earlier | None = None

    def places(self, n_clusters: int) -> list[int]:
        """The cluster that each name gets: its own number if all are numbers of clusters, else its rank."""
        are_numbers = all(isinstance(name, int) and 0 <= name < n_clusters for name in self.names)
        return [int(name) for name in self.names] if are_numbers else list(range(len(self.names)))

    def arrange(self, order: np.ndarray) -> np.ndarray:
        """Change an order of the fit's clusters so that the named ones, which it numbers from 0, get their places."""
        result = np.full(len(order), -1)
        result[self.places(len(order))] = range(len(self.names))
        result[result < 0] = order[order >= len(self.names)]
        return result

    def cluster_names(self, n_clusters: int) -> np.ndarray | None:
        """The user's label of each cluster, if there are any. The others get numbers that no label has."""
        if self.earlier or not self.names:
            return self.earlier.cluster_names if self.earlier else None
        given, taken = dict(zip(self.places(n_clusters), self.names, strict=True)), set(map(str, self.names))
        free = (number for number in range(2 * n_clusters) if str(number) not in taken)
        return np.array([given[k] if k in given else next(free) for k in range(n_clusters)], object)


def by_name(labels: Any, names: np.ndarray | None, length: int, what: str) -> np.ndarray:
    """A value for each member, from a sequence in order, or from a mapping or Series by name."""
    members = [str(name) for name in (range(length) if names is None else names)]
    if isinstance(labels, pd.Series) and len(labels) == length:
        index = list(map(str, labels.index))
        if names is None and index != members and set(index) == set(members):
            raise ValueError(
                f"{what} is a Series whose index is out of order, but the matrix has no index to match it with; pass a "
                f"data frame, or the labels alone in the order of the matrix ({what}.to_numpy())"
            )
        unrelated = set(index) != set(members) and (names is None or are_positions(index))
        labels = labels.to_numpy(object) if index == members or unrelated else labels
    if not isinstance(labels, Mapping | pd.Series):
        if np.shape(labels) != (length,):
            raise ValueError(f"{what} must have shape ({length},), not {np.shape(labels)}")
        return np.array(labels.tolist() if isinstance(labels, np.ma.MaskedArray) else labels, object)
    given: dict[str, Any] = {}
    for name, label in labels.items():
        if str(given.setdefault(str(name), label)) != str(label):
            raise ValueError(f"{what} gives {name!r} two labels")
    if strangers := sorted(set(given) - set(members)):
        raise ValueError(f"{what} names {strangers[0]!r}, which is not in the matrix ({len(strangers)} such name(s))")
    return np.array([given.get(name) for name in members], object)


def _tidy(label: Any, declared: set[Any]) -> Any:
    """None if unknown, and a whole number as an int."""
    if pd.isna(label) or label == -1 or (isinstance(label, str) and label.strip() in _UNKNOWN - declared):
        return None
    label = label.item() if isinstance(label, np.generic) else label
    return int(float(label)) if isinstance(label, Real) and float(label).is_integer() else label


def _sort_key(name: Any) -> tuple[bool, Any, str]:
    """Numbers first, in their order, and then everything else as text."""
    return (False, name, "") if isinstance(name, Real) else (True, 0, str(name))


def read_known(labels: Any, row_names: np.ndarray | None, n: int) -> Known:
    if isinstance(labels, Known):
        return labels
    given = [] if labels is None else by_name(labels, row_names, n, "known_rows").tolist()
    declared = set(getattr(getattr(labels, "dtype", None), "categories", ())).intersection(_AMBIGUOUS)
    words = {label.strip() for label in given if isinstance(label, str)}
    for word in sorted(words.intersection(_AMBIGUOUS) - declared):
        warn(f"known_rows: the label {word!r} is taken as unknown; if it is a class, rename it or pass a Categorical")
    tidy = [_tidy(label, declared) for label in given]
    names = sorted(set(tidy) - {None}, key=_sort_key)
    if not names:
        return Known(no_labels(), [])
    places = {name: place for place, name in enumerate(names)}
    return Known(np.array([places.get(label, UNASSIGNED) for label in tidy], np.int32), names)
