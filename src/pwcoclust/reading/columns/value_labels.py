"""The words that the value labels of SPSS, Stata and haven give to a column's codes."""

from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np

from ...codebook.entries import text_of
from ...codebook.scales import codes_beyond_gap, is_non_answer, known_scale
from ..request import Request, listed
from ..table import Table

_ORDERED_MEASURES = "ordinal", "scale"


class Wording(NamedTuple):
    words: dict[Any, str]  # by code, in the order of the codes
    ordered: bool
    suspects: tuple[str, ...]  # labels that may mean no answer


def _steps_of_scale(labels: dict[Any, str], used: list[Any]) -> list[Any] | None:
    """If the used labels run along a well-known scale: their codes, and those of its steps that nobody chose."""

    def runs_along(codes: list[Any]) -> bool:
        words = [labels[code] for code in sorted(codes)]
        scale = known_scale(words)
        return scale is not None and words in (scale[1], scale[1][::-1])

    if not runs_along(used):
        return None
    steps = list(used)
    for code in labels:
        if code not in steps and runs_along([*steps, code]):
            steps.append(code)
    return sorted(steps)


def _wording(labels: dict[Any, str], used_codes: set[Any], measure: str) -> Wording:
    """A label that no row uses is a level only as a step of a scale."""
    used = sorted(used_codes & labels.keys())
    are_numbers = bool(used) and isinstance(used[0], float | int)
    steps = _steps_of_scale(labels, used) if are_numbers and measure != "nominal" else None
    ordered = steps is not None or (are_numbers and measure in _ORDERED_MEASURES)
    beyond: list[Any] = []
    if steps is None and ordered:
        beyond = codes_beyond_gap(np.array(used, float)).tolist()
        on_scale = [code for code in used if code not in beyond]
        taken = {labels[code] for code in used}
        between = [code for code in labels if on_scale[0] < code < on_scale[-1] and labels[code] not in taken]
        steps = sorted({*used, *(code for code in between if not is_non_answer(labels[code]))})
    codes = used if steps is None else steps
    uses = Counter(labels[code] for code in codes)  # codes that share a label stay apart
    words = {code: labels[code] if uses[labels[code]] == 1 else f"{labels[code]} ({text_of(code)})" for code in codes}
    suspects = [word for code, word in words.items() if code in beyond or (ordered and is_non_answer(word))]
    return Wording(words, ordered, tuple(suspects))


def label_wordings(table: Table, columns: dict[int, tuple[set[Any], bool]], request: Request) -> dict[int, Wording]:
    """Answers are given in words if every code has a label. A scale with only its ends labelled stays in numbers.

    `columns` gives the codes that each column uses, and whether the codebook insists on its words.
    """
    # Columns with the same labels are one scale, even if some of them happen to use only its labelled points.
    scales = defaultdict(list)
    for k, (_, insists) in columns.items():
        declared = table.declared[k]
        labels = {code: label for code, label in declared.value_labels.items() if code not in declared.missing}
        scales[tuple(sorted(labels.items())), declared.measure, insists].append(k)
    wordings: dict[int, Wording] = {}
    in_numbers = []
    for (pairs, measure, insists), members in scales.items():
        labels, used = dict(pairs), set().union(*(columns[k][0] for k in members))
        if insists or (used and used <= labels.keys()):
            wordings |= dict.fromkeys(members, _wording(labels, used, measure))
        elif labels:
            in_numbers += members
    if in_numbers:
        names = listed(map(table.name, sorted(in_numbers)), 8)
        request.notes.append(f"kept the codes of column(s) {names}, since only some have labels")
    return wordings
