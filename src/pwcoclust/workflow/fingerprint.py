"""Digests of what a job runs. Snakemake notices neither an imported module nor an installed version; these do."""

import ast
import hashlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

from ..catalogue import FAMILIES

PACKAGE = Path(__file__).parent.parent
_LIBRARIES = {  # by the name that is imported: the distributions whose versions could change a result
    "numpy": ("numpy",),
    "scipy": ("scipy", "numpy"),
    "pandas": ("pandas", "numpy"),
    "numba": ("numba", "llvmlite"),
    "sklearn": ("scikit-learn", "scipy", "numpy"),
    "matplotlib": ("matplotlib", "pillow"),
    "python_calamine": ("python-calamine", "rdata"),
    "typst": ("typst",),
    "igraph": ("igraph",),
    "jinja2": ("jinja2",),
}


class _Source(NamedTuple):
    code: str  # without comments, docstrings or layout
    files: frozenset[Path]  # of this package, that it imports
    libraries: frozenset[str]


def _file(module: Path) -> Path | None:
    return next((path for path in (module / "__init__.py", module.with_suffix(".py")) if path.is_file()), None)


@cache
def _read(path: Path) -> _Source:
    tree, libraries = ast.parse(path.read_bytes()), set()
    files: set[Path | None] = set()
    if path == PACKAGE / "catalogue.py":  # it imports the estimators by name
        modules = (entry.estimator.partition(":")[0].lstrip(".") for entry in FAMILIES.values())
        files = {_file(PACKAGE / "estimators" / module) for module in modules}
    statements: list[ast.AST] = [tree]
    for node in statements:
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            del node.body[0]
        statements += [inner for field in ("body", "orelse", "handlers") for inner in getattr(node, field, ())]
        if isinstance(node, ast.Import):
            libraries |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            parts = (node.module or "").split(".")
            if node.level or parts[0] == PACKAGE.name:
                module = (path.parents[node.level - 1] if node.level else PACKAGE.parent).joinpath(*parts)
                files |= {_file(module / alias.name) or _file(module) for alias in node.names}
            else:
                libraries.add(parts[0])
    return _Source(ast.unparse(tree), frozenset(filter(None, files)), frozenset(libraries))


def dependencies(script: Path) -> set[Path]:
    """A file, and every file of the package that it reaches."""
    seen: set[Path] = set()
    waiting = {script}
    while waiting:
        seen |= waiting
        waiting = {imported for path in waiting for imported in _read(path).files} - seen
    return seen


def _digest(paths: Iterable[Path]) -> str:
    return hashlib.sha256("\0".join(sorted(_read(path).code for path in paths)).encode()).hexdigest()


@cache
def installed(distribution: str) -> str | None:
    with suppress(PackageNotFoundError):
        return version(distribution)
    return None


@cache
def script_digest(script: Path) -> str:
    """The script's code with all that it imports, and the versions of the libraries that those use."""
    paths = dependencies(script)
    used = {name for path in paths for library in _read(path).libraries for name in _LIBRARIES.get(library, ())}
    return " ".join([_digest(paths)[:16], *(f"{name}={installed(name)}" for name in sorted(used))])


def package_digest() -> str:
    return _digest(PACKAGE.rglob("*.py"))


def is_recorded_code() -> bool:
    """Whether the package's code is that which made the results in the working folder."""
    record = Path("results/provenance.json")
    return record.is_file() and package_digest() in record.read_text()
