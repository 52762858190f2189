"""What every workflow script does around its one function."""

import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ..utils.atomic import atomic_file
from ..utils.quick_start import defer_scipy_stats, quick_imports

Inputs = dict[str, Any]  # a path, or a list of paths, by name
Outputs = dict[str, Path]
Record = dict[str, Any]  # one row of a table of results


_IMPORTING = ExitStack()


def begin() -> None:
    """Before a script's imports."""
    _IMPORTING.enter_context(quick_imports())


def run(function: Callable[..., None], snakemake: Any) -> None:
    """Call `function(inputs, outputs, **params)` with the rule's log as its console. Outputs appear if it succeeds."""
    _IMPORTING.close()
    defer_scipy_stats()  # a job imports the estimators only when it comes to need them
    with Path(snakemake.log[0]).open("w") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
    params = {name: value for name, value in snakemake.params.items() if name != "code"}
    print(function.__module__, params, flush=True)
    with ExitStack() as stack:
        outputs = {name: stack.enter_context(atomic_file(path)) for name, path in snakemake.output.items()}
        function(dict(snakemake.input.items()), outputs, **params)
