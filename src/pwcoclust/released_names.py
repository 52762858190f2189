"""Modules that have moved, under the names that they had in a release.

Users' code imports what the docs named, and a pickle stores the module of each of its classes. Both keep working
through this table. Nothing in the package uses an old name, and a module is loaded only when its old name is asked for.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

MOVED = {
    "pwcoclust.codebook.kept": "pwcoclust.codebook.table",
    "pwcoclust.replication.inputs.data_files": "pwcoclust.datasets.data_files",
    "pwcoclust.replication.inputs.sources": "pwcoclust.datasets.sources",
    "pwcoclust.sparse_frame": "pwcoclust.utils.sparse_frame",
}


class _MovedModules:
    """A finder and a loader for Python's import system."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in MOVED:
            return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to import
        if any(old.startswith(f"{name}.") for old in MOVED) and PathFinder.find_spec(name, path) is None:
            return ModuleSpec(name, None, is_package=True)  # a folder that is gone, on the way to an old name
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        """Python's empty module will do, since it is replaced at once."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def install() -> None:
    sys.meta_path.insert(0, _MovedModules())
