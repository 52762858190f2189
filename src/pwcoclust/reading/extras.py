"""Numbers in a table that are not measurements: identifiers, annotations and summaries."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from .choices import column_key

_UNIT = "row|user|sample|subject|patient|gene|case|participant|respondent|student|customer|record|person"
_UNIT += "|genes|probes?|probe.?set|clone|feature|transcript|protein|entrez|entrez.?gene|otu|uid|gid|accession"
_ID_NAME = re.compile(
    rf"(?i:|#|id|no\.?|nr\.?|index|key|rows|row.?names?|names?|unnamed: 0(\.\d+)?|.*[ _.-]id|id[ _.-].*"
    rf"|({_UNIT})[ _.-]?(id|no\.?|nr\.?|num|number|code|#)?)|.*[a-z]I[dD]"
)
_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average", "avg"}
# On their own these may be a person or a state, so they count only below a total.
_AFTER_TOTALS = {"sd", "std", "stdev", "std dev", "se", "sem", "variance", "median", "min", "max", "count", "n"}
_HTSEQ = "no_feature", "ambiguous", "too_low_aQual", "not_aligned", "alignment_not_unique"
_STAR = "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous"
_TOOL_ROWS = {*(f"__{name}" for name in _HTSEQ), *_HTSEQ, *_STAR, "EWEIGHT", "EORDER"} - {"ambiguous"}
_CHROMOSOME = re.compile(r"(?i)#?'?(chr|chrom|chromosome|seqnames?)'?")
_POSITION = re.compile(r"(?i)'?(chrom|tx|gene)?[ _.]?(start|end|stop|strand|length|width|pos|position)'?")
_GENE_LENGTH = re.compile(r"(?i)((gene|transcript|eff|effective)[ _.]?)?length")
_CLASS_NAME = re.compile(r"(?i)(class|label|target|cluster|group|outcome)(es|s)?([ _.]?(id|label|code))?|y")
_FAR = 10  # times as far from the median as the next row or column


def is_tool_row(name: str, above: str = "") -> bool:
    """The summaries of HTSeq and STAR, and Cluster's weights. Two names could be a word or a gene on their own."""
    return name in _TOOL_ROWS or (above, name) in (("no_feature", "ambiguous"), ("GID", "AID"))


def annotation_columns(names: Sequence[str], notes: list[str]) -> set[int]:
    """Cluster's weights, and places on a genome. A start or a length may also be data, so it needs company."""
    places = {k for k, name in enumerate(names[:12]) if _POSITION.fullmatch(name)}
    chromosomes = {k for k, name in enumerate(names[:12]) if _CHROMOSOME.fullmatch(name)}
    on_genome = places and (chromosomes or "strand" in map(str.lower, names[:12]))
    found = (places | chromosomes) - {0} if on_genome else set()
    if names and re.fullmatch(r"(?i)(gene|transcript|target)[ _.]?id", names[0]):
        found |= {k for k, name in enumerate(names[:12]) if _GENE_LENGTH.fullmatch(name)}
    found |= {k for k, name in enumerate(names[:12]) if name in ("GWEIGHT", "GORDER")}
    if "GWEIGHT" in names[:12] and "NAME" in names[1:12]:
        found.add(names.index("NAME"))
    if found:
        notes.append(f"skipped as annotations: column(s) {', '.join(repr(names[k]) for k in sorted(found))}")
    return found


def _far_out(values: np.ndarray) -> np.ndarray:
    """The few rows that lie far further from the median than all others, judged on some of their cells."""
    cells = values[:, :: -(-values.shape[1] // 32)]
    finite = np.isfinite(cells)
    if len(values) < 4 or not finite.any():
        return np.empty(0, int)
    distances = np.where(finite, np.abs(cells - np.median(cells[finite])), 0).sum(axis=1) / finite.sum(axis=1).clip(1)
    order = np.argsort(-distances, kind="stable")[: 1 + min(5, len(values) // 3)]
    gaps = np.flatnonzero((distances[order[:-1]] > _FAR * distances[order[1:]]) & (distances[order[1:]] > 0))
    return np.sort(order[: gaps.max(initial=-1) + 1])


def point_out(
    frame: pd.DataFrame, lines: Sequence[int], places: Sequence[int], names: list[str] | None, notes: list[str]
) -> None:
    """Name the rows and columns that may not be data. `lines` and `places` say where each stands in the file."""
    for axis, noun in enumerate(("row", "column")):
        labels = frame.axes[axis]
        far = _far_out(frame.to_numpy().T if axis else frame.to_numpy())
        odd = dict.fromkeys(far.tolist(), "though it lies far out of line with the rest")
        for k, name in enumerate([] if isinstance(labels, pd.RangeIndex) else labels.tolist()):
            if axis and name and (is_id_name(name) or is_total_name(name) or _CHROMOSOME.fullmatch(name)):
                odd[k] = "despite its name"
            if _CLASS_NAME.fullmatch(name) and (axis or len(name) > 1):
                odd[k] = "despite its name"
        for k, why in list(odd.items())[:10]:
            flag = f"--skip-column {column_key(places[k], names)}" if axis else f"--skip-rows {lines[k]}"
            name = (places[k] + 1 if axis else lines[k]) if isinstance(labels, pd.RangeIndex) else repr(labels[k])
            notes.append(f"assumed that {noun} {name} is data, {why} ({flag} if it is not)")


def is_id_name(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(name))


def is_total_name(name: str) -> bool:
    return name.lower().rstrip(":.") in _TOTALS


def all_whole(values: np.ndarray) -> bool:
    with np.errstate(invalid="ignore"):
        return bool((np.nan_to_num(values) % 1 == 0).all())


def count_summaries(names: Sequence[str]) -> int:
    """How many of the last names are a total and the statistics that follow it. The first name never is."""
    count = 0
    for back, name in enumerate(reversed(names[1:]), 1):
        if is_total_name(name):
            count = back
        elif name.lower().rstrip(":.") not in _AFTER_TOTALS:
            break
    return count


def sums_up(column: np.ndarray, others: np.ndarray) -> bool:
    """Whether the column is each row's sum or mean, up to rounding."""
    if others.shape[1] < 2 or not np.isfinite(column).all() or np.isinf(others).any():
        return False
    sums = np.nansum(others, axis=1)
    means = sums / np.maximum(np.isfinite(others).sum(axis=1), 1)
    return any(np.allclose(column, each, rtol=0.01, atol=0.1 * each.std()) for each in (sums, means))
