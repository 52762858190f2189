"""Digests of source code. Snakemake does not notice when an imported module changes; with these it does."""

import ast
import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def _source(module: Path) -> Path | None:
    return next((path for path in (module / "__init__.py", module.with_suffix(".py")) if path.is_file()), None)


@cache
def _imports(path: Path) -> frozenset[Path]:
    """The package's own files that one file imports. All such imports are relative."""
    found = set()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            found |= {_source(module / alias.name) or _source(module) for alias in node.names}
    return frozenset(filter(None, found))


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(paths):
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()


def dependencies(module: str) -> set[Path]:
    """A module of `replication`, and every file of the package that it reaches."""
    seen: set[Path] = set()
    waiting = set(filter(None, [_source(PACKAGE.joinpath("replication", *module.split(".")))]))
    while waiting:
        seen |= waiting
        waiting = {imported for path in waiting for imported in _imports(path)} - seen
    return seen


@cache
def module_digest(module: str) -> str:
    return _digest(dependencies(module))


def package_digest() -> str:
    return _digest(PACKAGE.rglob("*.py"))
