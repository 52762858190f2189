"""Run a batch of a study. Each finished fit is kept under a key of all that it depends on, so none runs twice."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..workflow.job import Inputs, Outputs, Record
from .design import Setting, Study
from .factors import Point
from .functions import Function
from .running import Replicate


def _hash(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, default=repr).encode()).hexdigest()[:32]


def recipe(study: Study, digests: dict[str, str], point: Point, method: Function, protocol: str) -> str:
    """All that a fit depends on, but its seeds. A factor that none of its functions asks for plays no part."""
    functions = [study.generator_at(point), method, *study.measures]
    calls = [(digests[f"{each.kind} {each.name}"], each.name, study.values_for(each, point)) for each in functions]
    search = sorted(study.search_at(point, method).items())
    options = sorted(study.options_at(point, protocol).items()) if method.asks_for("options") else None
    return _hash(calls, search, options)


def _read_store(folder: Path) -> dict[str, Record]:
    stored = {}
    for path in sorted(folder.glob("*.jsonl")):
        for line in path.read_bytes().splitlines():
            with suppress(ValueError):  # a line that a killed job left unfinished
                key, record = json.loads(line)
                stored[key] = record
    return stored


def fit_batch(
    inputs: Inputs,
    outputs: Outputs,
    name: str,
    seed: int,
    setting: Setting,
    digests: dict[str, str],
    store: str,
    batch: int,
    n_batches: int,
) -> None:
    """The data sets are dealt out to the batches in turn, so that these cost about the same."""
    study, folder = Study(setting), Path(store)
    folder.mkdir(parents=True, exist_ok=True)
    stored, recipes, records = _read_store(folder), {}, []
    with (folder / f"batch{batch}of{n_batches}.jsonl").open("a") as journal:
        for positions, number in study.tasks()[batch::n_batches]:
            replicate = Replicate(name, seed, study, study.points[positions[0]], number)
            for position in positions:
                point = study.points[position]
                for method, protocol in study.runs(number):
                    if (run := (position, method.name, protocol)) not in recipes:
                        recipes[run] = recipe(study, digests, point, method, protocol)
                    key = f"{recipes[run]} {number} {replicate.data_seed} {replicate.fit_seed}"
                    if key not in stored:
                        stored[key] = replicate.run(method, point, protocol)
                        journal.write("\n" + json.dumps([key, stored[key]]))
                        journal.flush()
                    records.append([position, replicate.keys(method, protocol) | stored[key]])
    outputs["records"].write_text(json.dumps(records))
