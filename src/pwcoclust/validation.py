"""Checks on what users pass in. Every message names the field at fault."""

import inspect
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral
from typing import Any

import numpy as np


class CoclusteringWarning(UserWarning):
    """The work finished, but something about its result or its data needs a look.

    Examples
    --------
    >>> import warnings
    >>> from pwcoclust import CoclusteringWarning
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", CoclusteringWarning)  # stop at the first one
    """


_recorded: ContextVar[list[str] | None] = ContextVar("recorded", default=None)


@contextmanager
def recorded_warnings() -> Iterator[list[str]]:
    """Yield a list that gets the text of each of this thread's warnings, whatever the filters then do with it."""
    messages: list[str] = []
    token = _recorded.set(messages)
    try:
        yield messages
    finally:
        _recorded.reset(token)


def warn(message: str) -> None:
    """Attribute the warning to the first caller outside the package."""
    if (messages := _recorded.get()) is not None and message not in messages:
        messages.append(message)
    frame, depth = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("pwcoclust."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, CoclusteringWarning, stacklevel=depth)


def check_integer(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be an integer of at least {least}, not {value!r}")
    return int(value)


def check_choice(name: str, value: Any, choices: Sequence[Any]) -> Any:
    if not np.isscalar(value) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return value


def check_labels(name: str, labels: Any, length: int, n_clusters: int) -> np.ndarray:
    """Integers from 0 stay as they are; any other labels are numbered in sorted order."""
    labels = np.asarray(labels)
    if labels.shape != (length,):
        raise ValueError(f"init: {name} must have shape ({length},), not {labels.shape}")
    if labels.dtype.kind in "iu" and labels.min() >= 0 and labels.max() < n_clusters:
        return labels.astype(np.intp)
    if (labels != labels).any():
        raise ValueError(f"init: {name} hold NaN")
    names, numbers = np.unique(labels, return_inverse=True)
    if len(names) != n_clusters:
        raise ValueError(f"init: {name} name {len(names)} clusters, but the model has {n_clusters}")
    return numbers


def are_positions(names: Iterable[Any]) -> bool:
    """Whether the names are only pandas' default numbering."""
    return all(str(name) == str(position) for position, name in enumerate(names))


def check_names(noun: str, names: Iterable[Any], fitted: np.ndarray | None) -> None:
    """Refuse rows or columns whose names show them not to be the fitted ones in order."""
    given = list(map(str, names))
    if fitted is None or len(given) != len(fitted) or given == list(fitted):
        return
    if set(given) == set(fitted) or not (are_positions(given) or are_positions(fitted)):
        found, expected = next(pair for pair in zip(given, fitted, strict=True) if pair[0] != pair[1])
        raise ValueError(f"X has the {noun} {found!r} where the fitted matrix had {expected!r}")


def seed_entropy(random_state: Any) -> int:
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(2**63))
    if isinstance(random_state, np.random.RandomState):
        return int(random_state.randint(2**31))
    if random_state is None:
        return int(np.random.randint(2**31))  # noqa: NPY002  # as in scikit-learn, np.random.seed applies
    return check_integer("random_state", random_state, least=0)
