"""`make verify`: recompute everything in a scratch folder, and name each number that differs from the stored one."""

import argparse
import csv
import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from ..datasets.file_lists import with_file_lists
from ..workflow.config_files import read_yaml
from ..workflow.csv_files import LAST_DIGIT
from ..workflow.fingerprint import is_recorded_code

_COMPARED = (
    "results/**/*.csv",
    "manuscript/tables/*",
    "manuscript/supplement/*.csv",
    "manuscript/README.md",
    "docs/comparisons.md",
)
# Their bytes depend on the builds of the font and compression libraries.
_PICTURES = (
    "manuscript/figures/*",
    "manuscript/supplement/*",
    "manuscript/replication.pdf",
    "manuscript/supplement.pdf",
)


def _files(root: Path, patterns: tuple[str, ...]) -> set[Path]:
    found = {path.relative_to(root) for pattern in patterns for path in root.glob(pattern)}
    # A killed run may leave hidden folders of partial outputs.
    return {path for path in found if not any(part == "bulk" or part.startswith(".") for part in path.parts)}


def _same(stored: str, recomputed: str) -> bool:
    try:
        return stored == recomputed or math.isclose(float(stored), float(recomputed), rel_tol=LAST_DIGIT)
    except ValueError:
        return False


def _rows(path: Path) -> list[list[str]]:
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.reader(lines)) if path.suffix == ".csv" else [[line] for line in lines]


def differences(stored: Path, recomputed: Path) -> Iterator[str]:
    before, after = (_files(root, _COMPARED + _PICTURES) for root in (stored, recomputed))
    yield from (f"{path}: stored, but not recomputed" for path in sorted(before - after))
    yield from (f"{path}: recomputed, but not stored" for path in sorted(after - before))
    for path in sorted(_files(stored, _COMPARED) & after):
        old, new = _rows(stored / path), _rows(recomputed / path)
        names = old[0] if old and path.suffix == ".csv" else []
        for line, (old_row, new_row) in enumerate(zip_longest(old, new), 1):
            for column, (was, now) in enumerate(zip_longest(old_row or [], new_row or [], fillvalue="(nothing)")):
                if not _same(was, now):
                    place = f"{path}, line {line}" + (f", {names[column]}" if column < len(names) else "")
                    yield f"{place}: stored {was}, recomputed {now}"


def _copy_inputs(scratch: Path) -> None:
    """The configuration, with users' own files pointed to where they are."""
    shutil.copytree("config", scratch / "config")
    config = with_file_lists(read_yaml("config/config.yaml"))
    for dataset in config["datasets"].values():
        dataset["file"] = dataset["file"] if "url" in dataset else str(Path(dataset["file"]).resolve())
    for collection in config.get("collections", {}).values():
        for entry in collection["files"].values() if "url" not in collection else ():
            entry["file"] = entry["file"] if "url" in entry else str(Path(entry["file"]).resolve())
    studies = [*config["datasets"].values(), *config.get("collections", {}).values()]
    for entry in (entry for study in studies for entry in (study, *study.get("files", {}).values())):
        if isinstance(entry.get("classes"), dict) and "file" in entry["classes"]:
            entry["classes"]["file"] = str(Path(entry["classes"]["file"]).resolve())
    (scratch / "config/config.yaml").write_text(json.dumps(config, ensure_ascii=False), encoding="utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", default="all")
    parser.add_argument("--snakefile", type=Path, default=Path("Snakefile"))
    arguments = parser.parse_args()
    if data := os.environ.get("PWCOCLUST_DATA"):
        os.environ["PWCOCLUST_DATA"] = str(Path(data).resolve())
    with tempfile.TemporaryDirectory(prefix="pwcoclust-verify-") as scratch:
        _copy_inputs(Path(scratch))
        command = [sys.executable, "-m", "snakemake", "--snakefile", str(arguments.snakefile.resolve())]
        run = subprocess.run([*command, "--directory", scratch, "--cores", arguments.cores, "--quiet", "rules"])
        if run.returncode:
            return run.returncode
        found = list(differences(Path(), Path(scratch)))
    print(*found, f"{len(found)} differences in {len(_files(Path(), _COMPARED))} files of results", sep="\n")
    if not is_recorded_code():
        print("The code has changed since results/provenance.json was written; `make` renews it.")
    return 1 if found else 0


if __name__ == "__main__":
    raise SystemExit(main())
