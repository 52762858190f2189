"""The report, as a PDF and as a page for the repository."""

import json
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ..csv_files import Inputs, Outputs
from ..tables.paper import lay_out
from . import facts, findings

VERDICTS = ("reproduced", "better", "differs", "not checkable")
_JESTER = ("shape", "grid", "greedy", "resamples")


def _text(path: str | Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _cells(table: pd.DataFrame) -> list[list[str]]:
    return [list(table.columns), *table.astype(str).to_numpy().tolist()]


def _findings(paths: list[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for path in map(Path, paths):
        section = f"{'setting' if path.stem == 'summary' else 'dataset'} {path.parent.name}"
        found.setdefault(section, []).extend(getattr(findings, f"of_{path.stem}")(pd.read_csv(path)))
    return found


def write_pdf(inputs: Inputs, outputs: Outputs, **outline: Any) -> None:
    """Everything reaches typst as JSON, so no name or title is ever read as markup."""
    audit, published = _text(inputs["audit"]), pd.read_csv(inputs["published_crosstables"])
    files = list(map(Path, inputs["exhibits"]))
    data = outline | {
        "audit": audit.to_dict("records"),
        "tables": {path.stem: _cells(_text(path)) for path in files if path.suffix == ".csv"},
        "published": {
            "table7": _cells(lay_out(published, ["mean", "variance"])),
            "table8": _cells(lay_out(published, ["row"])),
        },
        "findings": _findings(inputs.get("studies", [])),
        "facts": facts.general(audit, {name: pd.read_csv(inputs[name]) for name in ("simulation3", "simulation4")}),
    }
    if "resamples" in inputs:
        data["facts"] |= facts.jester(audit, published, {name: pd.read_csv(inputs[name]) for name in _JESTER})
    with tempfile.TemporaryDirectory() as folder:
        for path in [*inputs["source"], *(path for path in files if path.suffix == ".pdf")]:
            shutil.copy(path, folder)
        Path(folder, "data.json").write_text(json.dumps(data))
        outputs["pdf"].write_bytes(typst.compile(str(Path(folder, "replication.typ")), ignore_system_fonts=True))


def _plain(text: str) -> str:
    return "".join(f"\\{c}" if c in "\\`*_[]<>|#$" else " " if c == "\n" else c for c in text)


def _markdown(table: pd.DataFrame) -> str:
    head, *body = (f"| {' | '.join(map(_plain, row))} |" for row in _cells(table))
    return "\n".join([head, "|" + " --- |" * table.shape[1], *body])


def write_overview(inputs: Inputs, outputs: Outputs, exhibits: dict[str, Any], stored: list[str], **_: Any) -> None:
    audit = _text(inputs["audit"])
    counts = pd.DataFrame([{verdict: (audit["verdict"] == verdict).sum() for verdict in VERDICTS}])
    open_claims = audit.query("verdict != 'reproduced'")[
        ["where", "claim", "published", "replicated", "verdict", "cause"]
    ]
    parts = [
        "# The replication",
        "The workflow writes this page. [replication.pdf](replication.pdf) is the full report, and "
        "[audit.csv](../results/audit.csv) has a row for each claim.",
        *(f"**{_plain(title)} was not rerun: its results are the stored ones.**" for title in stored),
        "## Verdicts",
        _markdown(counts),
        "These claims differ or could not be checked. The report gives the evidence for each cause.",
        _markdown(open_claims),
    ]
    numbered = {name: each for name, each in sorted(exhibits.items()) if name[:-1] in ("table", "figure")}
    others = {name: each for name, each in exhibits.items() if name not in numbered}
    parts.append("## The paper's tables and figures")
    for name, each in sorted(numbered.items(), key=lambda item: item[1]["kind"] == "figure"):
        link = f"[{name}.csv](tables/{name}.csv)" if each["kind"] == "table" else f"\n\n![{name}](figures/{name}.png)"
        parts.append(
            f"**{each['kind'].capitalize()} {name[-1]}.** {_plain(each['caption'])} {link}".replace(" \n", "\n")
        )
    links = {
        name: f"tables/{name}.csv" if each["kind"] == "table" else f"figures/{name}.png"
        for name, each in others.items()
    }
    parts += ["## Causes, and studies beyond the paper"]
    parts += [
        "\n".join(f"- [{_plain(name)}]({link}): {_plain(others[name]['caption'])}" for name, link in links.items())
    ]
    outputs["page"].write_text("\n\n".join(parts) + "\n", encoding="utf-8")
