"""Conclusions that cannot outlive their numbers."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import pandas as pd

WITHHELD = "[A conclusion is withheld here: these results do not support it.]"
Results = dict[str, pd.DataFrame]  # by the file's folder and stem, such as "jester/grid"
Passage = Iterator[str]


def when(holds: Any, text: str) -> str:
    """The sentence, if the condition that it asserts is true of the results. A sentence of bare numbers needs none."""
    return text if bool(holds) else WITHHELD


def printed(passage: Callable[..., Iterable[str]], *arguments: Any) -> str:
    """A passage that asks for a method, a step or a measure which was not run breaks off, and says so."""
    sentences: list[str] = []
    try:
        sentences.extend(passage(*arguments))
    except (LookupError, ValueError):
        sentences.append(WITHHELD)
    return " ".join(text for k, text in enumerate(sentences) if k == 0 or text != sentences[k - 1])


def span(values: Any, form: str = ".2f") -> str:
    low, high = (f"{value + 0:{form}}" for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"
