"""Explain one number of results/audit.csv, recompute it from the committed results, and refit a few of its fits.

Run it in the project's folder. The status is 0 if all agrees, 1 if anything disagrees, and 2 if it could not check.
"""

import argparse
import difflib
import sys
import warnings
from collections.abc import Iterable, Sequence

from ...datasets.sources import DataUnavailableError
from ...validation import CoclusteringWarning
from ...workflow.fingerprint import is_recorded_code
from ..audit.values import Value
from .explaining import explain, list_numbers, paragraph
from .project import AUDIT, Project
from .recomputing import Check, recompute

_USAGE = "To trace one of these, run `make trace ID=...` or `python -m pwcoclust.replication.trace ID`."


def _report(title: str, checks: Iterable[Check]) -> int:
    """Print each check as it ends, and count the disagreements."""
    print(f"\n{title}")
    n_wrong = 0
    for check in checks:
        print(paragraph("  DISAGREES" if check.disagreements else "  agrees", check.what), flush=True)
        for disagreement in check.disagreements:
            print(paragraph("", disagreement))
        n_wrong += bool(check.disagreements)
    return n_wrong


def _report_refits(project: Project, value: Value) -> int:
    if value.source not in project.paths:
        print("\nNo fit lies behind this number, so there is nothing to refit.")
        return 0
    from .refitting import refit  # only here, since the estimators take seconds to import

    try:
        checks = refit(project, value)
    except DataUnavailableError as error:
        print(f"\nThe refit is skipped, since {error}")
        return 0
    with warnings.catch_warnings(action="ignore", category=CoclusteringWarning):
        return _report(f"Refitted from the seeds, and compared with {project.paths[value.source]}", checks)


def _trace(project: Project, name: str) -> int:
    value = next((value for value in project.values if value.id == name), None)
    if value is None:
        print(f"DISAGREES: {AUDIT} has {name}, but config/published.yaml no longer gives it")
        return 1
    print(*explain(project, value), sep="\n")
    n_wrong = _report("Recomputed from the committed results", recompute(project, value))
    n_wrong += _report_refits(project, value)
    if not is_recorded_code():
        print("\nThe code has changed since results/provenance.json was written. That alone is no disagreement.")
    print(f"\n{n_wrong} of these checks found a disagreement." if n_wrong else "\nAll that was checked agrees.")
    return 1 if n_wrong else 0


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m pwcoclust.replication.trace", description=__doc__)
    parser.add_argument("id", nargs="?", metavar="ID", help="such as table1.mean_error; without it, all are listed")
    name = parser.parse_args(arguments).id
    try:
        project = Project()
        if name in project.audit.index:
            return _trace(project, name)
    except FileNotFoundError as error:
        print(f"{error.filename} is missing. Run this in the folder of a complete clone.", file=sys.stderr)
        return 2
    except ValueError as error:  # a mistake in the configuration, or a data file with the wrong checksum
        print(error, file=sys.stderr)
        return 2
    print(*list_numbers(project), "", _USAGE, sep="\n", flush=True)
    if name is None:
        return 0
    nearest = difflib.get_close_matches(name, project.audit.index, n=1)
    print(f"No number has the ID {name!r}." + "".join(f" Did you mean {each}?" for each in nearest), file=sys.stderr)
    return 2


if __name__ == "__main__":
    raise SystemExit(main())
