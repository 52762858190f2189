"""A table as a LaTeX float that needs no package."""

import sys
import unicodedata
from collections.abc import Iterable
from itertools import pairwise

import pandas as pd

from . import pages

_SYMBOLS = {"≥": "geq", "≤": "leq", "≠": "neq", "≈": "approx", "±": "pm", "\u00d7": "times", "→": "to", "∞": "infty"}
_SPECIAL = (
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}", "]": "{]}"}
    | {"*": "{*}", "`": r"\`{}"}  # a star would join the \\ before it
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
_LIGATURES = ("--", "''", ",,")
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
    characters = [_character(character) for character in unicodedata.normalize("NFC", str(text))]
    ligatures = [
        f"{own}{{}}" if own + following in _LIGATURES else own for own, following in pairwise([*characters, ""])
    ]
    return "".join(ligatures)


def line(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def as_float(style: str, caption: str, alignment: str, head: list[str], body: list[str], label: str) -> str:
    lines = [r"\begin{table}[!htb]", rf"\centering{style}", rf"\caption{{{escape(caption)}}}"]
    lines += [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", *head, r"\hline", *body, r"\hline", r"\end{tabular}"]
    return "\n".join([*lines, rf"\label{{tab:{label}}}", r"\end{table}", ""])


def _stacked(lines: list[str], side: str, anchor: str) -> str:
    if len(lines) < 2:
        return escape("".join(lines))
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}" + r"\\".join(map(escape, lines)) + r"\end{tabular}"


def latex(table: pd.DataFrame, name: str, caption: str, n_keys: int = 1) -> str:
    """The first `n_keys` columns say what a row is. A table that is too wide or too long goes on in further floats."""
    floats = []
    for number, part in enumerate(pages.split(table, n_keys)):
        sides = ["l" if k < n_keys else "r" for k in range(len(part.head))]
        head = line(_stacked(lines, side, "b") for lines, side in zip(part.head, sides, strict=True))
        body = [line(_stacked(lines, side, "t") for lines, side in zip(row, sides, strict=True)) for row in part.rows]
        style, own_caption, label = r"\footnotesize\setlength{\tabcolsep}{0.4em}", caption, name
        if number:
            style, own_caption, label = style + r"\addtocounter{table}{-1}", "Continued.", f"{name}-{number + 1}"
        floats.append(as_float(style, own_caption, "".join(sides), [head], body, label))
    return "".join(floats)
