"""Outputs appear whole or not at all."""

import os
import signal
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path to write to, which replaces `path` if the block succeeds."""
    path = Path(path)
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder, but a file goes there")
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
        yield Path(folder, path.name)
        Path(folder, path.name).replace(path)


@contextmanager
def atomic_folder(path: Path, owned: Iterable[str]) -> Iterator[Path]:
    """Yield a folder whose files move into `path` together if the block succeeds. Call from the main thread.

    Files named in `owned` that were not written again are removed, so two runs never mix. Other files stay.
    """
    path.mkdir(parents=True, exist_ok=True)
    targets = [path / name for name in owned]
    if blocked := [target for target in targets if target.is_dir()]:
        raise IsADirectoryError(f"{blocked[0]} is a folder, but a result goes there")
    with tempfile.TemporaryDirectory(dir=path, prefix=".partial-") as folder:
        yield Path(folder)
        handlers = {number: signal.signal(number, signal.SIG_IGN) for number in (signal.SIGINT, signal.SIGTERM)}
        try:
            for target in targets:
                if (staged := Path(folder, target.name)).exists():
                    staged.replace(target)
                else:
                    target.unlink(missing_ok=True)
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
