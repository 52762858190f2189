"""Help with a name that is not known."""

import difflib
from collections.abc import Iterable
from typing import Any


def suggestion(name: Any, valid: Iterable[Any]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or else all of them."""
    names = list(map(str, valid))
    nearest = difflib.get_close_matches(str(name), names, n=1)
    return f"; did you mean {nearest[0]!r}?" if nearest else f"; the choices are {', '.join(names) or 'none'}"
