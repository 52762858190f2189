"""What the workflow needs to know of a study's results: whether they are current, and which fits failed."""

import csv
import os
import shlex
import time
from collections import Counter
from pathlib import Path


def renew_stamp(stamp: Path, record: Path, digest: str) -> None:
    """Make the stamp newer than any result if the recorded digest is another, and older than any if it is the same.

    Snakemake remembers what a job ran with, but a fresh clone has only the files and their dates.
    """
    stamp.parent.mkdir(parents=True, exist_ok=True)
    stamp.write_text(f"{digest} at {time.time_ns()}\n")
    if record.is_file() and record.read_text().strip() == digest:
        os.utime(stamp, (1, 1))


def failure_notice(name: str, replicates: Path) -> str | None:
    if not replicates.is_file():
        return None
    with replicates.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    if not (failed := [row for row in rows if row.get("error")]):
        return None
    commonest = Counter(row["error"] for row in failed).most_common(1)[0][0]
    example = next(row for row in failed if row["error"] == commonest)
    factors = list(example)[: list(example).index("replicate")]
    words = [name, "--replicate", example["replicate"], "--method", example["method"]]
    words += [word for factor in factors for word in ("--at", f"{factor}={example[factor]}")]
    return (
        f"FAILURES in {name}: {len(failed):,} of {len(rows):,} fits failed, or a measure of them did. "
        f"See the column `error` of {replicates}.\n  Most often: {commonest}\n"
        f"  To see it happen: python -m pwcoclust.studies.replay {shlex.join(words)}"
    )
