"""Digests of what a job runs. Snakemake notices neither an imported module nor an installed version; these do."""

import ast
import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

from ..catalogue import FAMILIES

PACKAGE = Path(__file__).parent.parent
LIBRARIES = {  # by the name that is imported: the distributions whose versions could change a result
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
_BLOCKS = ("body", "orelse", "handlers", "finalbody", "cases")


class Source(NamedTuple):
    code: str  # without comments, docstrings or layout
    files: frozenset[Path]  # that it imports, of this package or from beside a study's code
    libraries: frozenset[str]


FileVersion = tuple[Path, int, int]  # with the time of its last change, and its size
KNOWN_SOURCES: dict[FileVersion, Source] = {}


def _file(module: Path) -> Path | None:
    return next((path for path in (module / "__init__.py", module.with_suffix(".py")) if path.is_file()), None)


@cache
def is_installed(path: str) -> bool:
    """Whether it lies in Python itself or among its libraries, which have versions and are not edited."""
    homes = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return any(Path(path).resolve().is_relative_to(Path(home).resolve()) for home in homes)


def _is_for_types(node: ast.AST) -> bool:
    return isinstance(node, ast.If) and isinstance(node.test, ast.Name) and node.test.id == "TYPE_CHECKING"


def _imported_module(node: ast.ImportFrom, path: Path) -> Path:
    parts = (node.module or "").split(".")
    if node.level:
        return path.parents[node.level - 1].joinpath(*parts)
    if parts[0] == PACKAGE.name:
        return PACKAGE.parent.joinpath(*parts)
    # A study's code may also import from any folder that it, or PYTHONPATH, has put on the path.
    folders = [path.parent, *(Path(entry).resolve() for entry in sys.path if entry and not is_installed(entry))]
    homes = (folder for folder in folders if _file(folder / parts[0]) or any((folder / parts[0]).glob("*.py")))
    return next(homes, path.parent).joinpath(*parts)


@cache
def _lazy_names(package: Path) -> dict[str, tuple[Path, str]]:
    """The names that a package imports on first use, each with its module. It lists them for type checkers."""
    if not (init := package / "__init__.py").is_file():
        return {}
    blocks = [node for node in ast.parse(init.read_bytes()).body if isinstance(node, ast.If) and _is_for_types(node)]
    imports = [node for block in blocks for node in block.body if isinstance(node, ast.ImportFrom)]
    return {alias.name: (_imported_module(node, init), alias.name) for node in imports for alias in node.names}


def _files_behind(module: Path, name: str) -> Iterator[Path | None]:
    """Of `from module import name`. The name * stands for anything that the module offers."""
    yield _file(module)
    yield _file(module / name)
    for lazy, home in _lazy_names(module).items():
        if name in (lazy, "*"):
            yield from _files_behind(*home)


def source_of(statements: list[ast.stmt], path: Path) -> Source:
    """Some statements of the file at `path`. Their docstrings are taken out in place."""
    tree, libraries = ast.Module(statements, []), set()
    files: set[Path | None] = set()
    is_ours = path.is_relative_to(PACKAGE)
    waiting: list[ast.AST] = [tree]
    for node in waiting:
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node) is not None:
            node.body = node.body[1:]
        if not _is_for_types(node):
            waiting += [inner for block in _BLOCKS for inner in getattr(node, block, ())]
        imports = []
        if isinstance(node, ast.Import):
            imports = [(ast.ImportFrom(alias.name, [], 0), "*") for alias in node.names]
            imports += [(ast.ImportFrom(alias.name.split(".")[0], [], 0), "*") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            imports = [(node, alias.name) for alias in node.names]
        for origin, name in imports:
            top = (origin.module or "").split(".")[0]
            is_library = not origin.level and (top in LIBRARIES or (is_ours and top != PACKAGE.name))
            found = set() if is_library else set(_files_behind(_imported_module(origin, path), name)) - {None}
            files |= found
            libraries |= set() if found else {top}
    return Source(ast.unparse(tree), frozenset(filter(None, files)), frozenset(libraries))


def version_of(path: Path) -> FileVersion:
    status = path.stat()
    return path, status.st_mtime_ns, status.st_size


def read_source(path: Path) -> Source:
    if (key := version_of(path)) not in KNOWN_SOURCES:
        KNOWN_SOURCES[key] = source_of(ast.parse(path.read_bytes(), path).body, path)
    return KNOWN_SOURCES[key]


def family_files(families: Iterable[str]) -> set[Path]:
    modules = (FAMILIES[name].estimator.partition(":")[0].lstrip(".") for name in families)
    return set(filter(None, (_file(PACKAGE / "estimators" / module) for module in modules)))


def dependencies(roots: Iterable[Path], families: Iterable[str] = FAMILIES) -> set[Path]:
    """These files, and all that they reach. The catalogue imports estimators by name, and so reaches `families`."""
    seen: set[Path] = set()
    waiting = set(roots)
    while waiting:
        seen |= waiting
        reached = {imported for path in waiting for imported in read_source(path).files}
        reached |= {init for path in waiting for folder in path.parents[:2] if (init := _file_of_package(folder))}
        if PACKAGE / "catalogue.py" in waiting:
            reached |= family_files(families)
        waiting = reached - seen
    return seen


@cache
def _file_of_package(folder: Path) -> Path | None:
    """Importing a module runs its package's own file first."""
    return folder / "__init__.py" if (folder / "__init__.py").is_file() else None


def digest_of(sources: Iterable[Source]) -> str:
    return hashlib.sha256("\0".join(sorted(source.code for source in sources)).encode()).hexdigest()


@cache
def installed(distribution: str) -> str | None:
    with suppress(PackageNotFoundError):
        return version(distribution)
    return None


def digest_with_versions(sources: list[Source]) -> str:
    used = {name for source in sources for library in source.libraries for name in LIBRARIES.get(library, ())}
    return " ".join([digest_of(sources)[:16], *(f"{name}={installed(name)}" for name in sorted(used))])


@cache
def code_digest(roots: tuple[Path, ...], families: tuple[str, ...] = tuple(FAMILIES)) -> str:
    """The code of these files with all that they import, and the versions of the libraries that those use."""
    return digest_with_versions(list(map(read_source, dependencies(roots, families))))


def package_digest() -> str:
    return digest_of(map(read_source, PACKAGE.rglob("*.py")))


def is_recorded_code() -> bool:
    """Whether the package's code is that which made the results in the working folder."""
    record = Path("results/provenance.json")
    return record.is_file() and package_digest() in record.read_text()
