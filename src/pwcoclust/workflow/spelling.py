"""Help with a name that is not known."""

import difflib
from collections.abc import Iterable
from typing import Any


def nearest(name: Any, valid: Iterable[Any]) -> str | None:
    return next(iter(difflib.get_close_matches(str(name), list(map(str, valid)), n=1)), None)


def suggestion(name: Any, valid: Iterable[Any]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or else all of them."""
    names = list(map(str, valid))
    meant = nearest(name, names)
    return f"; did you mean {meant!r}?" if meant else f"; the choices are {', '.join(names) or 'none'}"
