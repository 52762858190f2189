"""The report, as a PDF and as a page for the repository."""

import json
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
import typst

from ..audit.rules import ALPHA
from ..csv_files import Inputs, Outputs
from ..tables.paper import lay_out
from ..wording import label
from . import causes, real_answers, simulated_answers, study, verdicts
from .sentences import Results, printed

_CAUSES = causes.sizes, causes.starts, causes.mean_update
_JESTER_CAUSES = causes.terms, causes.stops, causes.optima, causes.empty, causes.curves


def _text(path: str | Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def _cells(table: pd.DataFrame) -> list[list[str]]:
    return [list(table.columns), *table.astype(str).to_numpy().tolist()]


def _read(inputs: Inputs) -> tuple[pd.DataFrame, Results]:
    results = {f"{Path(path).parent.name}/{Path(path).stem}": pd.read_csv(path) for path in inputs["results"]}
    return _text(inputs["audit"]).set_index("id", drop=False), results


def _findings(audit: pd.DataFrame, results: Results) -> list[str]:
    jester = [verdicts.criterion, verdicts.stops, verdicts.agreement] if "jester/resamples" in results else []
    return [printed(passage, audit) for passage in (verdicts.simulations, *jester)]


def section(key: str, spec: dict[str, Any], results: Results) -> dict[str, str]:
    """A study's words. One that has no answer of its own gets the automatic one."""
    kind, name = key.split()
    if kind == "setting":
        found = study.Study(name, spec, results)
        answer = printed(simulated_answers.ANSWERS.get(name, study.automatic), found)
        design = printed(study.design, found)
    else:
        is_dataset = kind == "dataset"
        automatic = real_answers.dataset_automatic if is_dataset else real_answers.collection_automatic
        answer = printed(real_answers.ANSWERS.get(key, automatic) if spec["question"] else automatic, name, results)
        design = printed(
            real_answers.dataset_design if is_dataset else real_answers.collection_design, name, spec, results
        )
    return {field: spec[field] for field in ("title", "question", "description")} | {"answer": answer, "design": design}


def write_pdf(inputs: Inputs, outputs: Outputs, outline: dict[str, Any]) -> None:
    """Everything reaches typst as JSON, so no name or title is ever read as markup."""
    (audit, results), files = _read(inputs), list(map(Path, inputs["exhibits"]))
    published = results["results/published_crosstables"] = pd.read_csv(inputs["published_crosstables"])
    passages = _CAUSES + (_JESTER_CAUSES if "jester/resamples" in results else ())
    studies = sorted(outline["studies"].items(), key=lambda item: item[0].startswith("setting"))
    data = outline | {
        "audit": audit.to_dict("records"),
        "alpha": f"{ALPHA:.0%}",
        "headline": verdicts.headline(audit),
        "by_exhibit": _cells(verdicts.by_exhibit(audit)),
        "findings": _findings(audit, results),
        "passages": {passage.__name__: printed(passage, audit, results) for passage in passages},
        "studies": {key: section(key, spec, results) for key, spec in studies},
        "tables": {path.stem: _cells(_text(path)) for path in files if path.suffix == ".csv"},
        "published": {
            "table7": _cells(lay_out(published, ["mean", "variance"])),
            "table8": _cells(lay_out(published, ["row"])),
        },
    }
    with tempfile.TemporaryDirectory() as folder:
        for path in [*inputs["source"], *(path for path in files if path.suffix == ".pdf")]:
            shutil.copy(path, folder)
        # System fonts would make the bytes depend on the machine, so they serve only for scripts that typst lacks.
        words = json.dumps([data["studies"], data["credits"]], ensure_ascii=False)
        foreign = sorted({character for character in words if character >= "\u0530" and character.isalpha()})
        if foreign:
            print(f"titles hold {''.join(foreign[:8])}: they show as boxes unless an installed font has them")
        Path(folder, "data.json").write_text(json.dumps(data | {"foreign": bool(foreign)}))
        source = str(Path(folder, "replication.typ"))
        outputs["pdf"].write_bytes(typst.compile(source, ignore_system_fonts=not foreign, pdf_tags=False))


def _plain(text: str) -> str:
    return "".join(f"\\{c}" if c in "\\`*_[]<>|#$" else " " if c == "\n" else c for c in text)


def _markdown(table: pd.DataFrame) -> str:
    head, *body = (f"| {' | '.join(map(_plain, row))} |" for row in _cells(table))
    return "\n".join([head, "|" + " --- |" * table.shape[1], *body])


def write_overview(inputs: Inputs, outputs: Outputs, outline: dict[str, Any]) -> None:
    (audit, results), exhibits = _read(inputs), outline["exhibits"]
    findings = (re.sub(r" \(\[\[\w+\]\]\)", "", text).replace("*", "**") for text in _findings(audit, results))
    columns = ["where", "claim", "published", "replicated", "verdict", "single_chain", "single_chain_verdict", "cause"]
    doubtful = verdicts.results_of(audit).query("cause != ''")[columns].rename(columns=label)
    parts = [
        "# The replication",
        "The workflow writes this page. [replication.pdf](replication.pdf) is the full report, and "
        "[audit.csv](../results/audit.csv) has a row for each claim.",
        *(f"**{_plain(title)} was not rerun: its results are the stored ones.**" for title in outline["stored"]),
        "## Verdicts",
        verdicts.headline(audit),
        "\n".join(f"- {text}" for text in findings),
        _markdown(verdicts.by_exhibit(audit)),
        "These results differ or could not be checked under at least one protocol.",
        _markdown(doubtful),
    ]
    numbered = {name: each for name, each in sorted(exhibits.items()) if name[:-1] in ("table", "figure")}
    others = {name: each for name, each in exhibits.items() if name not in numbered}
    parts.append("## The paper's tables and figures")
    for name, each in sorted(numbered.items(), key=lambda item: item[1]["kind"] == "figure"):
        link = f"[{name}.csv](tables/{name}.csv)" if each["kind"] == "table" else f"\n\n![{name}](figures/{name}.png)"
        parts.append(
            f"**{each['kind'].capitalize()} {name[-1]}.** {_plain(each['caption'])} {link}".replace(" \n", "\n")
        )
    parts.append("## Beyond the paper")
    for key, spec in sorted(outline["studies"].items(), key=lambda item: item[0].startswith("setting")):
        words = section(key, spec, results)
        parts.append(f"**{_plain(words['title'])}.** " + _plain(f"{words['question']} {words['answer']}".strip()))
    links = {
        name: f"tables/{name}.csv" if each["kind"] == "table" else f"figures/{name}.png"
        for name, each in others.items()
    }
    parts += ["## Further tables and figures"]
    parts += [
        "\n".join(f"- [{_plain(name)}]({link}): {_plain(others[name]['caption'])}" for name, link in links.items())
    ]
    outputs["page"].write_text("\n\n".join(parts) + "\n", encoding="utf-8")
