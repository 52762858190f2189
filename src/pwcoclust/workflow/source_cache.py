"""Keep the package's parsed files between runs of Snakemake, each of which would spend a second on parsing them."""

import hashlib
import json
import sys
from contextlib import suppress
from pathlib import Path

from ..utils.atomic import atomic_file
from .fingerprint import KNOWN_SOURCES, PACKAGE, Source, version_of


class SourceCache:
    """An edit to any file outdates the whole cache, since what a file imports depends on the other files too."""

    def __init__(self, path: Path) -> None:
        self._path, self._n_stored = path.resolve(), 0
        self._versions = {file: version_of(file) for file in sorted(PACKAGE.rglob("*.py"))}
        contents = [(str(file), hashlib.sha256(file.read_bytes()).hexdigest()) for file in self._versions]
        self._key = hashlib.sha256(repr([sys.version, contents]).encode()).hexdigest()

    def load(self) -> None:
        """A file that is absent, outdated or damaged is passed over, and the package is parsed again."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            sources = {
                self._versions[Path(name)]: Source(code, frozenset(map(Path, files)), frozenset(libraries))
                for name, code, files, libraries in json.loads(self._path.read_bytes())[self._key]
            }
            KNOWN_SOURCES.update(sources)
            self._n_stored = len(sources)

    def save(self) -> None:
        """Write the cache, unless nothing new was parsed or the package has been edited in the meantime."""
        sources = {file: KNOWN_SOURCES[version] for file, version in self._versions.items() if version in KNOWN_SOURCES}
        records = [
            [str(file), source.code, sorted(map(str, source.files)), sorted(source.libraries)]
            for file, source in sources.items()
        ]
        with suppress(OSError):
            is_unchanged = self._versions == {file: version_of(file) for file in PACKAGE.rglob("*.py")}
            if is_unchanged and len(records) > self._n_stored:
                with atomic_file(self._path) as partial:
                    partial.write_text(json.dumps({self._key: records}))
