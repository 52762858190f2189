"""A table as a LaTeX float that needs no package beyond the paper's own preamble."""

import sys
import unicodedata
from itertools import groupby

import pandas as pd

_LABELS = {
    "table1": "sim1aest",
    "table2": "sim1aARI",
    "table3": "sim1best",
    "table4": "sim1bari",
    "table5": "SimICL",
    "table6": "nonexsim",
    "table7": "nvtmeans",
    "table8": "nvtG",
}
_NOTATION = {  # the paper's, for our headings
    "Δμ": r"$\overline{\Delta {\boldsymbol \mu}}$",
    "ΔΣ": r"$\overline{\Delta {\boldsymbol \Sigma}}$",
    "Δπ": r"$\overline{\Delta {\boldsymbol \pi}}$",
    "Δρ means": r"$\overline{\Delta {\boldsymbol \rho}^{\mu}}$",
    "Δρ variances": r"$\overline{\Delta {\boldsymbol \rho}^{\Sigma}}$",
    "ARI rows": r"$\overline{\text{ARI}}_r$",
    "ARI means": r"$\overline{\text{ARI}}_{c \mu}$",
    "ARI variances": r"$\overline{\text{ARI}}_{c \Sigma}$",
    "Source": "",
    "Partition": "",
    "Row clusters": "$G$",
    "Mean clusters": r"$L^{\mu}$",
    "Variance clusters": r"$L^{\Sigma}$",
}
_GROUPS = {"Mean": "Means", "Variance": "Variances", "Trad.": "Traditional"}
_SYMBOLS = {"≥": "geq", "≤": "leq", "≠": "neq", "≈": "approx", "±": "pm", "\u00d7": "times", "→": "to", "∞": "infty"}
_SPECIAL = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}", "]": "{]}"}
    | {"<": "$<$", ">": "$>$", "|": "$|$", '"': "''", "\u2212": "$-$", "\u00b5": r"$\mu$", "²": "$^2$", "³": "$^3$"}
    | {
        "\u2013": "--",
        "—": "---",
        "\u2018": "`",
        "\u2019": "'",
        "“": "``",
        "”": "''",
        "…": r"\ldots{}",
        "°": r"$^\circ$",
    }
    | {"ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "ł": r"\l{}", "Ł": r"\L{}", "·": r"$\cdot$"}
    | {character: f"$\\{name}$" for character, name in _SYMBOLS.items()}
)
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if character.isspace() or character.isascii():
        return character if character.isprintable() and character.isascii() else " "
    name = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if name[:1] == ["GREEK"]:
        letter = name[-1].capitalize() if "CAPITAL" in name else name[-1].lower()
        if letter in f"{_GREEK} {_GREEK_CAPITALS}".split():
            return f"$\\{letter}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    print(f"pdflatex has no glyph for {character!r}, so the .tex file shows its code point", file=sys.stderr)
    return f"{{[}}U+{ord(character):04X}{{]}}"


def escape(text: object) -> str:
    """Plain ASCII in which nothing is a command."""
    return "".join(map(_character, unicodedata.normalize("NFC", str(text))))


def _grouped_head(names: list[str]) -> tuple[str, list[str]]:
    """The alignment and the two lines of a cross-table's head, from names such as `Mean 2`."""
    groups = [(name, len(list(own))) for name, own in groupby(name.rpartition(" ")[0] for name in names[2:])]
    top = " &" + "".join(rf" & \multicolumn{{{width}}}{{c}}{{{_GROUPS[name]}}}" for name, width in groups)
    numbers = " & ".join(["", names[1], *(name.rpartition(" ")[2] for name in names[2:])])
    return "lc" + "|".join("c" * width for _, width in groups), [top + r" \\", r"\hline", numbers + r" \\"]


def latex(table: pd.DataFrame, name: str, caption: str) -> str:
    notation = _NOTATION if name in _LABELS else {}
    first, *body = (
        " & ".join(notation.get(cell, escape(cell)) for cell in row) + r" \\" for row in [table.columns, *table.values]
    )
    alignment, head = "c" * table.shape[1] if notation else "l" + "r" * (table.shape[1] - 1), [first]
    if name in ("table7", "table8"):
        alignment, head = _grouped_head(list(table.columns))
    lines = [
        r"\begin{table}[!htb]",
        r"\centering" + (r"\renewcommand{\arraystretch}{1.3}" if notation else r"\footnotesize"),
    ]
    lines += [
        rf"\caption{{{escape(caption)}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\hline",
        *head,
        r"\hline",
        *body,
    ]
    lines += [r"\hline", r"\end{tabular}", rf"\label{{tab:{_LABELS.get(name, name)}}}", r"\end{table}", ""]
    return "\n".join(lines)
