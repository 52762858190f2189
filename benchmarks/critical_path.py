"""The workflow's total work, largest job and longest chain of jobs, from Snakemake's benchmark files.

Run it in the project's folder after a complete `snakemake all paper`.
"""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pandas as pd


def jobs(target: str) -> list[dict[str, str]]:
    """The fields that a forced dry run prints for each job."""
    command = [sys.executable, "-m", "snakemake", target, "--dry-run", "--forceall", "--nocolor"]
    printed = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=True).stdout
    blocks = (
        dict(re.findall(r"^    (\w+): (.*)$", block, re.MULTILINE))
        for block in re.split(r"\n\w*(?:rule|checkpoint) ", printed)
    )
    return [block for block in blocks if "benchmark" in block]


def describe(target: str) -> None:
    listed = jobs(target)
    if not all(Path(job["benchmark"]).exists() for job in listed):
        raise SystemExit(f"some jobs have no timing yet: run `snakemake --cores all {target}` first")
    costs = pd.DataFrame(pd.read_csv(job["benchmark"], sep="\t").iloc[0] for job in listed).reset_index(drop=True)
    makers = {output: k for k, job in enumerate(listed) for output in job["output"].split(", ")}

    @cache
    def longest(k: int) -> tuple[float, tuple[int, ...]]:
        before = (longest(makers[path]) for path in listed[k].get("input", "").split(", ") if path in makers)
        seconds, chain = max(before, default=(0.0, ()))
        return seconds + costs.at[k, "s"], (*chain, k)

    seconds, chain = max(map(longest, range(len(listed))))
    print(f"{target}: {len(listed)} jobs, {costs['s'].sum():.0f} job-seconds", end="; ")
    print(f"longest job {costs['s'].max():.0f} s, most memory {costs['max_rss'].max():.0f} MB")
    print(f"  longest path {seconds:.0f} s:")
    for k in chain:
        print(f"  {costs.at[k, 's']:6.1f} s  {listed[k]['benchmark'].split('benchmarks/')[1].removesuffix('.tsv')}")


if __name__ == "__main__":
    describe("paper")
    describe("all")
