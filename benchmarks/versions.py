"""The last release and today's code, each in a process of its own, so that they can take turns at the same work."""

import json
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE
from typing import Any

import pwcoclust

RELEASE = "a9e6cd3"


class Version:
    def __init__(self, source: Path, folder: Path) -> None:
        environment = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"}
        # Each version compiles its own kernels, and keeps its bytecode as an installed package does.
        own = tempfile.mkdtemp(dir=folder)
        environment |= {"NUMBA_CACHE_DIR": own, "PYTHONPYCACHEPREFIX": own, "PYTHONDONTWRITEBYTECODE": ""}
        self._place: dict[str, Any] = {"cwd": folder, "env": environment}
        worker = [sys.executable, Path(__file__).resolve().with_name("worker.py")]
        self._worker = subprocess.Popen(worker, stdin=PIPE, stdout=PIPE, text=True, **self._place)

    def ask(self, *request: object) -> dict[str, Any]:
        """Call a function of `worker.py`."""
        assert self._worker.stdin is not None and self._worker.stdout is not None
        print(json.dumps(request), file=self._worker.stdin, flush=True)
        return json.loads(self._worker.stdout.readline())

    def command_seconds(self, *arguments: str | Path) -> float:
        """Of the CPU, in all threads."""
        before = os.times()
        subprocess.run([sys.executable, "-m", "pwcoclust", *arguments], check=True, capture_output=True, **self._place)
        after = os.times()
        return after.children_user + after.children_system - before.children_user - before.children_system

    def close(self) -> None:
        self._worker.communicate()


def stored(matrix: Any, folder: Path, name: str = "matrix") -> str:
    """The path from which both versions load the matrix."""
    (path := folder / f"{name}.pickle").write_bytes(pickle.dumps(matrix))
    return str(path)


@contextmanager
def both_versions() -> Iterator[tuple[Version, Version, Path]]:
    """The release, today's code, and the scratch folder in which they work."""
    archive = subprocess.run(["git", "archive", RELEASE, "src"], cwd=Path(__file__).parents[1], capture_output=True)
    if archive.returncode:
        raise SystemExit(f"The comparison with {RELEASE} needs the git history")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        old, new = Version(folder / "src", folder), Version(Path(pwcoclust.__file__).parents[1], folder)
        try:
            yield old, new, folder
        finally:
            old.close()
            new.close()
