"""Numbers in a table that are not measurements: the annotations and summaries that tools and people add."""

import re
from collections.abc import Sequence

import numpy as np

_TOTALS = {"total", "totals", "grand total", "sum", "mean", "average", "avg"}
# On their own these may be a person or a state, so they count only below a total.
_AFTER_TOTALS = {"sd", "std", "stdev", "std dev", "se", "sem", "variance", "median", "min", "max", "count", "n"}
_HTSEQ = "no_feature", "ambiguous", "too_low_aQual", "not_aligned", "alignment_not_unique"
_STAR = "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous"
_TOOL_ROWS = {*(f"__{name}" for name in _HTSEQ), *_HTSEQ, *_STAR, "EWEIGHT", "EORDER"} - {"ambiguous"}
_POSITION = re.compile(r"(?i)'?(chrom|tx|gene)?[ _.]?(start|end|stop|strand|length|width|pos|position)'?")
_GENE_LENGTH = re.compile(r"(?i)((gene|transcript|eff|effective)[ _.]?)?length")
_QUALTRICS = re.compile(
    r"(?i)(Start|End|Recorded) ?Date|Status|IP ?Address|Progress|Duration\W*_*in.seconds.?|Finished|Recipient\w+"
    r"|External(Data)?Reference|Location(Latitude|Longitude|Accuracy)|DistributionChannel|UserLanguage|Q_\D\w+"
    r"|.*_(First.Click|Last.Click|Page.Submit|Click.Count)"
)
_LEADING_COLUMNS = 12  # the annotations of genes stand among so many first columns
CHROMOSOME = re.compile(r"(?i)#?'?(chr|chrom|chromosome|seqnames?)'?")


def tool_rows(names: Sequence[str]) -> list[int]:
    """The summaries of HTSeq and STAR, and Cluster's weights. Two names could be a word or a gene on their own."""
    if _TOOL_ROWS.isdisjoint(names):
        return []
    pairs = enumerate(zip(["", *names], names, strict=False))
    return [k for k, (above, name) in pairs if name in _TOOL_ROWS or (above, name) == ("no_feature", "ambiguous")]


def is_qualtrics(names: Sequence[str]) -> bool:
    telling = {"startdate", "enddate", "recordeddate", "responseid", "ipaddress", "distributionchannel"}
    found = telling.intersection(name.lower() for name in names)
    return len(found) >= 2 and found != {"startdate", "enddate"}


def annotation_columns(names: Sequence[str]) -> set[int]:
    """Qualtrics' metadata, Cluster's weights, and places on a genome.

    A start or a length may also be data, so it counts only in the company of a chromosome, a strand or a gene ID.
    """
    if is_qualtrics(names):
        return {k for k, name in enumerate(names) if _QUALTRICS.fullmatch(name)}
    names = names[:_LEADING_COLUMNS]
    places = {k for k, name in enumerate(names) if _POSITION.fullmatch(name)}
    chromosomes = {k for k, name in enumerate(names) if CHROMOSOME.fullmatch(name)}
    on_genome = places and (chromosomes or "strand" in map(str.lower, names))
    found = (places | chromosomes) - {0} if on_genome else set()
    if names and re.fullmatch(r"(?i)(gene|transcript|target)[ _.]?id", names[0]):
        found |= {k for k, name in enumerate(names) if _GENE_LENGTH.fullmatch(name)}
    found |= {k for k, name in enumerate(names) if name in ("GWEIGHT", "GORDER")}
    if "GWEIGHT" in names and "NAME" in names[1:]:
        found.add(names.index("NAME"))
    return found


def is_total_name(name: str) -> bool:
    return name.lower().rstrip(":.") in _TOTALS


def count_summaries(names: Sequence[str]) -> int:
    """How many of the last names are a total and the statistics that follow it. The first name never is."""
    count = 0
    for back, name in enumerate(names[:0:-1], 1):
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
