"""A digest of the code behind each function of a study, so that an edit reruns the fits that it touches, and no more.

A function of the study's own file has behind it the statements that it refers to, however indirectly, and the files and
libraries that those import. A built-in one has the studies' own code, and its family.
"""

import ast
import hashlib
import json
import sys
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path

from ..workflow.fingerprint import (
    LIBRARIES,
    PACKAGE,
    code_digest,
    dependencies,
    digest_with_versions,
    installed,
    read_source,
    source_of,
)
from .design import Setting, Study
from .functions import Function
from .models import Model

_RUNNER = (PACKAGE / "studies/store.py",)
_WORDS = ("title", "question", "description", "table", "seconds_per_fit", "mem_mb")  # these change no result
_REFLECTION = {"globals", "eval", "exec", "sys.modules"}  # can reach anything in the file


def _names_in(node: ast.AST) -> set[str]:
    names = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
    return names | ({"sys.modules"} if "sys" in names and "sys.modules" in ast.unparse(node) else set())


def _defined_by(statement: ast.stmt, own_functions: set[str]) -> set[str] | None:
    """None for a statement that may change what other statements define, and so counts for every function."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        is_registered = any(_names_in(decorator) & own_functions for decorator in statement.decorator_list)
        return None if is_registered else {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        names = {(alias.asname or alias.name).split(".")[0] for alias in statement.names}
        return None if "*" in names else names
    if isinstance(statement, ast.Assign | ast.AnnAssign):
        targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
        if all(isinstance(target, ast.Name) for target in targets):
            return set().union(*map(_names_in, targets))
    return None


def _is_inert(statement: ast.stmt) -> bool:
    """A docstring, or the part of the file that runs only when it is used as a script."""
    if isinstance(statement, ast.If):
        return ast.unparse(statement.test) == "__name__ == '__main__'" and not statement.orelse
    return isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)


def statements_behind(name: str, source: bytes) -> list[ast.stmt]:
    statements = [statement for statement in ast.parse(source).body if not _is_inert(statement)]
    functions = {each.name for each in statements if isinstance(each, ast.FunctionDef | ast.ClassDef)}
    defined = [_defined_by(statement, functions) for statement in statements]
    needed = {name}
    kept: list[ast.stmt] = []
    while True:
        reached = [each for each, names in zip(statements, defined, strict=True) if names is None or names & needed]
        if len(reached) == len(kept):
            return statements if needed & _REFLECTION else kept
        kept = reached
        needed = needed.union(*map(_names_in, kept))


@cache
def _versions(library: str) -> list[str]:
    """Of a library that only the study's own code imports. Finding them takes a moment."""
    return [f"{name}={installed(name)}" for name in packages_distributions().get(library, ())]


def _own_digest(name: str, path: Path) -> str:
    own = source_of(statements_behind(name, path.read_bytes()), path)
    files = dependencies(own.files)
    libraries = own.libraries.union(*(read_source(file).libraries for file in files if PACKAGE not in file.parents))
    others = sorted(libraries - {*LIBRARIES, *sys.stdlib_module_names})
    digest = digest_with_versions([own, *map(read_source, files)])
    return " ".join([digest, *(version for library in others for version in _versions(library))])


def families_of(function: Function, setting: Setting) -> tuple[str, ...]:
    if isinstance(function.call, Model):
        return (function.call.family,)
    return (setting["family"],) if function.name == "from_family" and not function.is_own else ()


def function_digests(study: Study) -> dict[str, str]:
    digests = {}
    for function in study.functions:
        digest = code_digest(_RUNNER, families_of(function, study.setting))
        if function.is_own:
            digest += " " + _own_digest(function.name, Path(study.setting["code"]).resolve())
        digests[f"{function.kind} {function.name}"] = digest
    return digests


def without_words(setting: Setting) -> Setting:
    """So that rewording refits nothing."""
    kept = {key: value for key, value in setting.items() if key not in _WORDS}
    return kept | {"unwritten": [key for key in setting["unwritten"] if key not in _WORDS]}


def study_digest(seed: int, setting: Setting, digests: dict[str, str]) -> str:
    """Of all that the results of a study depend on."""
    values = {key: value for key, value in sorted(without_words(setting).items()) if key != "code"}
    return hashlib.sha256(json.dumps([seed, values, digests], default=repr).encode()).hexdigest()
