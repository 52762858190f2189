"""The names under which clusters and columns are shown."""

import os
import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from ..codebook import column_labels
from .fitted import FittedModel

_LEAST_STEM = 12  # characters. A shorter shared beginning or end is part of what a name says
_ELLIPSIS = "…"


def cluster_names(model: FittedModel) -> list[Any]:
    """The user's label for each row cluster, or else its number."""
    return list(getattr(model, "row_cluster_names_", range(model.n_row_clusters_)))


def column_names(model: FittedModel) -> list[str]:
    """A matrix without names has its positions."""
    return list(getattr(model, "column_names_", map(str, range(model.n_features_in_))))


def shown_names(model: FittedModel, names: Iterable[str] | None = None) -> list[str]:
    """The codebook's label of each fitted column, or of these others, where it has one."""
    return column_labels(model.codebook_, column_names(model) if names is None else list(names))


def _stem(texts: Sequence[str]) -> str:
    """The whole words with which all the texts begin, and after which each has something left."""
    shared = os.path.commonprefix([text[:-1] for text in texts])  # noqa: RUF071  # by characters, as wanted
    return re.sub(r"[^\W_]+$", "", shared)


def _without_shared_beginnings(texts: list[str], longest: int) -> list[str]:
    ordered = sorted({text for text in texts if len(text) > longest})
    batteries: list[list[str]] = []
    for before, text in pairwise(["", *ordered]):
        if len(_stem([before, text])) < _LEAST_STEM:
            batteries.append([])
        batteries[-1].append(text)
    shorter = {text: _ELLIPSIS + text[len(_stem(own)) :] for own in batteries if len(own) > 1 for text in own}
    return [shorter.get(text, text) for text in texts]


def _cut(text: str, length: int) -> str:
    """Keep both ends, since names often differ only in their last characters."""
    return text if len(text) <= length else text[: (length - 1) // 2] + _ELLIPSIS + text[-(length // 2) :]


def short_names(names: Iterable[Any], width: int, n_lines: int = 1) -> list[str]:
    """Names that fit this many lines. Long ones lose the stem that they share, and wrap, before they are cut."""
    whole = [" ".join("".join(own if own.isprintable() else " " for own in str(name)).split()) for name in names]
    texts = _without_shared_beginnings(whole, width)
    texts = [text[::-1] for text in _without_shared_beginnings([text[::-1] for text in texts], width * n_lines)]
    texts = [text[:-1] if text[:1] == _ELLIPSIS and text[-1] == "]" and "[" not in text else text for text in texts]
    shown = []
    for text in texts:
        length = width * n_lines
        while len(lines := textwrap.wrap(_cut(text, length), width) if len(text) > width else [text]) > n_lines:
            length -= 1
        shown.append("\n".join(lines))
    originals: dict[str, dict[str, None]] = {}
    for text, name in zip(shown, whole, strict=True):
        originals.setdefault(text, {})[name] = None
    return [
        text if len(originals[text]) == 1 else f"{text} ({list(originals[text]).index(name) + 1})"
        for text, name in zip(shown, whole, strict=True)
    ]
