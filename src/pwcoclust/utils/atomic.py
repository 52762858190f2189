"""Outputs appear whole or not at all. They go through links and pipes, and keep a file's permissions."""

import errno
import os
import platform
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_PREFIX = ".partial-"
_LONGEST_RUN = 7 * 24 * 3600  # seconds, after which a scratch folder is taken for abandoned even if no lock can tell
_DESCRIPTORS = "/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/"


def _lock(folder: Path, stack: ExitStack, wait: bool) -> bool:
    """Whether the folder is now ours until the stack closes. The system frees the lock of a process that is killed."""
    if sys.platform == "win32":
        return False
    import fcntl

    try:
        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def _clear_abandoned(parent: Path) -> None:
    """Remove the scratch folders of killed runs. A lock does not reach the other machines that share a disk."""
    for folder in parent.glob(f"{_PREFIX}{'?' * 8}@*"):
        with ExitStack() as stack, suppress(OSError):
            is_local = folder.name.endswith(f"@{platform.node()}")
            if (is_local and _lock(folder, stack, wait=False)) or time.time() - folder.stat().st_mtime > _LONGEST_RUN:
                shutil.rmtree(folder)


@contextmanager
def _scratch_folder(parent: Path) -> Iterator[Path]:
    parent.mkdir(parents=True, exist_ok=True)
    if not os.access(parent, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(parent))
    _clear_abandoned(parent)
    with ExitStack() as stack:
        while True:
            folder = Path(tempfile.mkdtemp(f"@{platform.node()}", _PREFIX, parent))
            stack.callback(shutil.rmtree, folder, ignore_errors=True)
            _lock(folder, stack, wait=True)
            if folder.exists():  # else another run cleared it away in the moment before it was locked
                break
        yield folder


def _is_stream(path: Path) -> bool:
    """A pipe, a device, or an open descriptor such as /dev/stdout, even if that leads to a file."""
    return str(path).startswith(_DESCRIPTORS) or (path.exists() and not path.is_file())


def check_writable(path: Path) -> None:
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder, but a file goes there")
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))


@contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a path to write to, whose content becomes that of `path` if the block succeeds."""
    path = Path(path)
    check_writable(path)
    is_stream, target = _is_stream(path), Path(os.path.realpath(path))
    with _scratch_folder(Path(tempfile.gettempdir()) if is_stream else target.parent) as folder:
        yield (staged := folder / path.name)
        if is_stream:
            with staged.open("rb") as content, path.open("ab") as stream:
                shutil.copyfileobj(content, stream)
        else:
            _replace(target, staged)


def _replace(target: Path, staged: Path) -> None:
    if target.exists():
        before = target.stat()
        with suppress(OSError, AttributeError):  # only an administrator may give a file away, and Windows cannot
            os.chown(staged, -1, before.st_gid)
            os.chown(staged, before.st_uid, -1)
        with suppress(OSError):  # some disks have no permissions
            shutil.copymode(target, staged)
    staged.replace(target)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    handlers = {number: signal.signal(number, signal.SIG_IGN) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)


@contextmanager
def atomic_folder(path: Path, owned: Iterable[str]) -> Iterator[Path]:
    """Yield a folder whose files move into `path` together if the block succeeds. Call from the main thread.

    Files named in `owned` that were not written again are removed, so two runs never mix. Other files stay.
    `owned` is read only after the block.
    """
    with _scratch_folder(path) as folder:
        yield folder
        written = {staged.name for staged in folder.iterdir()}
        stale = set(owned) - written
        for name in written:
            check_writable(path / name)
        elsewhere = {name for name in written if (path / name).is_symlink() or _is_stream(path / name)}
        for name in sorted(elsewhere):  # these may fail, or wait for a pipe's reader, so they go first
            with atomic_file(path / name) as partial:
                shutil.move(folder / name, partial)
        with _uninterrupted():
            for name in written - elsewhere:
                _replace(path / name, folder / name)
            for name in stale:
                (path / name).unlink(missing_ok=True)
