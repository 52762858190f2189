"""Find a study's functions by name, in its own code and then among the built-in ones, and see what each asks for."""

import ast
import inspect
import re
import sys
import traceback
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from ..utils.quick_start import stop_deferring
from ..workflow.fingerprint import PACKAGE, dependencies, is_installed
from ..workflow.spelling import suggestion
from .baselines import BASELINES
from .generators import from_family, gaussian
from .models import MODELS, paper

BUILT_INS: dict[str, Mapping[str, Any]] = {
    "generator": {"gaussian": gaussian, "from_family": from_family},
    "method": {**MODELS, "paper": paper, **BASELINES},
    "measure": {},  # the built-in ones are always taken
}
GIVEN = {  # what the study itself hands to each kind of function, if it asks
    "generator": ("rng",),
    "method": ("x", "size", "seed", "search", "options"),
    "measure": ("truth", "estimate"),
}


class Function(NamedTuple):
    name: str
    kind: str  # "generator", "method" or "measure"
    call: Callable[..., Any]
    required: tuple[str, ...]
    optional: tuple[str, ...]  # the arguments for which it has a default
    is_own: bool

    def asks_for(self, name: str) -> bool:
        return name in self.required or name in self.optional


def describe_error(error: BaseException) -> str:
    """On one line, for a cell of the results."""
    line = " ".join(f"{type(error).__name__}: {error}".removesuffix(": ").split())[:300]
    return "".join(character if character.isprintable() else "?" for character in line)


@cache
def _run_code(path: Path, source: bytes) -> ModuleType:
    """As a module that can import the files beside it. Bytecode could hide an edit that is made within a second."""
    module = sys.modules[f"study_code_{path.stem}"] = ModuleType(f"study_code_{path.stem}")
    module.__file__ = str(path)
    if str(path.parent) not in sys.path:
        sys.path.insert(0, str(path.parent))
    stop_deferring()  # a user's code gets the real modules
    earlier, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        where = f" on line {lines[-1]}" if lines else ""
        raise ValueError(f"code: {path.name} failed{where} with {describe_error(error)}") from error
    finally:
        sys.dont_write_bytecode = earlier
    return module


def own_functions(code: str | None) -> dict[str, Callable[..., Any]]:
    if code is None:
        return {}
    path = Path(code).resolve()
    return {name: value for name, value in vars(_run_code(path, path.read_bytes())).items() if callable(value)}


def _could_spell(node: ast.AST, name: str) -> bool:
    if isinstance(node, ast.JoinedStr):
        parts = [re.escape(str(each.value)) if isinstance(each, ast.Constant) else ".+" for each in node.values]
        return re.fullmatch("".join(parts), name) is not None
    if isinstance(node, ast.keyword):
        return node.arg == name
    return isinstance(node, ast.Constant) and node.value == name


def could_name(code: str | None, name: str) -> bool:
    """Whether the study's code, or a file that it imports, has a text that could be this key of a dict."""
    files = dependencies([Path(code).resolve()]) if code else ()
    trees = (ast.parse(file.read_bytes()) for file in files if PACKAGE not in file.parents)
    return any(_could_spell(node, name) for tree in trees for node in ast.walk(tree))


def is_from_library(value: Callable[..., Any]) -> bool:
    file = getattr(inspect.getmodule(value), "__file__", None) if inspect.isroutine(value) else None
    return file is not None and is_installed(file)


def find_function(kind: str, name: str, code: str | None) -> Function:
    own, field = own_functions(code), "generator" if kind == "generator" else f"{kind}s"
    if name in own and name in BUILT_INS[kind] and is_from_library(own[name]):  # such as SciPy's ward
        del own[name]
    if (call := own.get(name, BUILT_INS[kind].get(name))) is None:
        defined = [key for key, value in own.items() if str(getattr(value, "__module__", "")).startswith("study_code_")]
        place = f"in {Path(code).name} nor built in" if code else "built in nor in a file that `code` names"
        raise ValueError(f"{field}: {name!r} is neither {place}{suggestion(name, [*defined, *BUILT_INS[kind]])}")
    parameters = inspect.signature(call).parameters.values()
    if any(each.kind is each.POSITIONAL_ONLY and each.default is each.empty for each in parameters):
        raise ValueError(f"{field}: {name} must take its arguments by name")
    named = [each for each in parameters if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)]
    required = tuple(each.name for each in named if each.default is each.empty)
    optional = tuple(each.name for each in named if each.default is not each.empty)
    return Function(name, kind, call, required, optional, name in own)
