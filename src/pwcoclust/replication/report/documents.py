"""Typeset a document from its typst sources, which get every number from data.json."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

import typst

from ...workflow.csv_files import read_text_table
from ...workflow.exhibits.facts import gather_facts, read_results
from ...workflow.fingerprint import installed
from ...workflow.job import Inputs, Outputs
from ..audit.rules import ALPHA
from .facts import BY_TABLE, beside_twins, reaching_published

_MAIN_FILES = {"article": "replication.typ", "supplement": "supplement.typ"}
_FIRST_FOREIGN = "\u0530"  # typst's own fonts have Latin, Greek and Cyrillic letters


def document_data(inputs: Inputs, outline: dict[str, Any]) -> dict[str, Any]:
    results, audit = read_results(inputs["results"]), read_text_table(inputs["audit"])
    tables = {Path(path).stem: read_text_table(path) for path in inputs["exhibits"] if str(path).endswith(".csv")}
    discussed = {name: table for name, table in results.items() if name.split("/")[0] not in outline["users_studies"]}
    summaries = {name: table for name, table in discussed.items() if name.endswith(("/summary", "/differences"))}
    facts = gather_facts(discussed, BY_TABLE)
    if "jester/resamples" in results:
        facts |= reaching_published(results["jester/resamples"], audit)
    if "jester/twins" in results:
        facts |= beside_twins(results["jester/resamples"], results["jester/twins"])
    return outline | {
        "alpha": ALPHA,
        "audit": audit.to_dict("records"),
        "claims": read_text_table(inputs["claims"]).to_dict("records"),
        "tables": {name: [list(table.columns), *table.to_numpy().tolist()] for name, table in tables.items()},
        "summaries": {
            name: json.loads(table.to_json(orient="records", double_precision=15)) for name, table in summaries.items()
        },
        "facts": facts,
        "versions": {name: installed(name) for name in ("numpy", "scipy", "numba", "snakemake")},
    }


def write_pdf(inputs: Inputs, outputs: Outputs, outline: dict[str, Any]) -> None:
    """Everything reaches typst as JSON, so no name or title is ever read as markup."""
    data = document_data(inputs, outline)
    # System fonts would make the bytes depend on the machine, so they serve only for scripts that typst lacks.
    words = json.dumps([data["exhibits"], data["studies"], data["tables"]], ensure_ascii=False)
    foreign = sorted({character for character in words if character >= _FIRST_FOREIGN and character.isalpha()})
    if foreign:
        print(f"titles hold {''.join(foreign[:8])}: they show as boxes unless an installed font has them")
    with tempfile.TemporaryDirectory() as folder:
        for path in [*inputs["source"], *(path for path in inputs["exhibits"] if str(path).endswith(".pdf"))]:
            shutil.copy(path, folder)
        Path(folder, "data.json").write_text(json.dumps(data))
        source = str(Path(folder, _MAIN_FILES[outline["document"]]))
        outputs["pdf"].write_bytes(typst.compile(source, ignore_system_fonts=not foreign, pdf_tags=False))
