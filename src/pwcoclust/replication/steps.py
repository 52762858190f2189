"""The one bridge between Snakemake and the functions that do the work."""

import gc
import json
import os
import sys
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path
from typing import Any

from ..atomic import atomic_file
from .fingerprint import module_digest


def call(step: str, **arguments: Any) -> str:
    """Describe a call of `module.function(inputs, outputs, **arguments)`, and the code that it would run."""
    return json.dumps({"step": step, "code": module_digest(step.rpartition(".")[0]), "arguments": arguments})


def run_step(described: str, inputs: dict[str, Any], outputs: dict[str, str], log: str) -> None:
    """Make the call. Its outputs appear only if it succeeds."""
    with Path(log).open("w") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    print(described, flush=True)
    request = json.loads(described)
    module, _, function = request["step"].rpartition(".")
    with ExitStack() as stack:
        staged = {name: stack.enter_context(atomic_file(path)) for name, path in outputs.items()}
        getattr(import_module(f".{module}", __package__), function)(inputs, staged, **request["arguments"])
    gc.freeze()  # or each job spends half a second collecting garbage as it exits
