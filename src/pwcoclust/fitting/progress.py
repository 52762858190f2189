"""A progress bar for long work, shown only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress(verbose: object, total: int | None, unit: str) -> Iterator[Callable[..., object]]:
    """Yield a function that takes the number of units just done (by default one)."""
    if not (verbose and sys.stderr and sys.stderr.isatty()):
        yield lambda done=1: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, desc="pwcoclust", delay=1, leave=False) as bar:
        yield bar.update
