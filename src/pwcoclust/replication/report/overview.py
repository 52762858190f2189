"""The front page of the manuscript folder: the verdicts, and the paper's tables and figures."""

from typing import Any

from ...workflow.csv_files import read_text_table
from ...workflow.exhibits.markdown import markdown_table, plain
from ...workflow.job import Inputs, Outputs

_INTRODUCTION = """# The replication

The workflow writes this page. [replication.pdf](replication.pdf) is the article, and [supplement.pdf](supplement.pdf)
has the full audit and the further studies. The verdicts are those of [claims.csv](../results/claims.csv), and each
rests on rows of [audit.csv](../results/audit.csv), which `make trace`
[follows back to their seeds](../docs/auditing.md)."""


def write_overview(inputs: Inputs, outputs: Outputs, outline: dict[str, Any]) -> None:
    titles = {"claim": "Claim", "where": "In the paper", "verdict": "Verdict", "cause": "Cause", "caveat": "Caveat"}
    claims = read_text_table(inputs["claims"])[list(titles)].rename(columns=titles)
    parts = [_INTRODUCTION]
    parts += [f"**{plain(title)} was not rerun: its results are the stored ones.**" for title in outline["stored"]]
    parts += ["## Verdicts", markdown_table(claims), "## The paper's tables and figures"]
    for kind in ("table", "figure"):
        for name, exhibit in sorted(outline["exhibits"].items()):
            if name[:-1] == kind:
                link = f" [{name}.csv](tables/{name}.csv)" if kind == "table" else f"\n\n![{name}](figures/{name}.png)"
                parts.append(f"**{kind.capitalize()} {name[-1]}.** {plain(exhibit['caption'])}{link}")
    outputs["page"].write_text("\n\n".join(parts) + "\n", encoding="utf-8")
