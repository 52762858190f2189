"""What every workflow script does around its one function."""

import gc
import os
import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from ..utils.atomic import atomic_file

Inputs = dict[str, Any]  # a path, or a list of paths, by name
Outputs = dict[str, Path]
Record = dict[str, Any]  # one row of a table of results


def run(function: Callable[..., None], snakemake: Any) -> None:
    """Call `function(inputs, outputs, **params)` with the rule's log as its console. Outputs appear if it succeeds."""
    gc.freeze()  # what the imports made is here to stay; see workflow/scripts/checkout.py
    gc.enable()
    with Path(snakemake.log[0]).open("w") as log:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
    params = {name: value for name, value in snakemake.params.items() if name != "code"}
    print(function.__module__, params, flush=True)
    with ExitStack() as stack:
        outputs = {name: stack.enter_context(atomic_file(path)) for name, path in snakemake.output.items()}
        function(dict(snakemake.input.items()), outputs, **params)
    gc.freeze()  # or each job spends half a second collecting garbage as it exits
