"""The library's messages name arguments, and the command's should name flags."""

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from ..validation import CoclusteringWarning
from .arguments import SIZE_FLAGS

_FLAG_OF_ARGUMENT = {
    'n_row_clusters="auto"': "`pwcoclust fit` without --rows",
    **{f"n_{name}_clusters": flag for name, flag in SIZE_FLAGS.items()},
    "known_rows": "--known-rows",
    "`levels`": "--levels",
    "min_variance": "--min-variance",
    "see levels": "see --levels",
    "see normalize": "see --normalize",
    "see groups": "see --group",
    "random_state": "--seed",
    "n_jobs": "--jobs",
    "param_grid": "the range of sizes",
    "n_samples=": "",
    "n_features=": "",
}


def _as_whole_words(phrase: str) -> str:
    """A pattern. An ellipsis shows that a long name was cut there."""
    return rf"(?<![\w…]){re.escape(phrase)}" + ("" if phrase.endswith("=") else r"(?![\w…])")


class FlagWording:
    """Puts flags in place of arguments. A phrase that the user has written too, as a name or an answer, stays."""

    def __init__(self, users_words: Iterable[Any]) -> None:
        text = " ".join(" ".join(map(str, users_words)).split())
        self._phrases = [
            own for own in _FLAG_OF_ARGUMENT if not (own in text and re.search(_as_whole_words(own), text))
        ]
        self.warned: list[str] = []  # each of the library's warnings, as a sentence

    def __call__(self, message: str) -> str:
        for phrase in self._phrases:
            message = re.sub(_as_whole_words(phrase), _FLAG_OF_ARGUMENT[phrase], message)
        return message

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Reword the errors and the warnings of this block."""
        with warnings.catch_warnings():
            show = warnings.showwarning

            def note(message: Warning | str, category: type[Warning], *details: Any, **more: Any) -> None:
                text = self(str(message))
                sentence = f"{text[:1].upper()}{text[1:]}."
                if issubclass(category, CoclusteringWarning) and sentence not in self.warned:
                    self.warned.append(sentence)
                show(text, category, *details, **more)

            warnings.showwarning = note
            try:
                yield
            except (ValueError, RuntimeError) as error:
                error.args = (self(str(error)),)
                raise
