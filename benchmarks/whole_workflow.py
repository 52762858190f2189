"""The workflow against the last release, in CPU seconds. Each runs in a fresh copy, and so compiles its kernels."""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from versions import RELEASE

ROOT = Path(__file__).resolve().parents[1]
_SETTING = """study: recovery
replicates: {replicates}
n: 40
p: 12
means: [[0, 2], [3, 4]]
variances: [[1, 4], [3, 1]]
"""
_REPEATS = 5


class Project:
    def __init__(self, commit: str, folder: Path) -> None:
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
        if archive.returncode:
            raise SystemExit(f"The comparison with {commit} needs the git history")
        self.folder = folder
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)

    def cpu_seconds(self, target: str) -> float:
        """Of Snakemake and all its jobs, on one core."""
        environment = os.environ | {"PYTHONPATH": str(self.folder / "src"), "PYTHONDONTWRITEBYTECODE": ""}
        if data := environment.get("PWCOCLUST_DATA"):
            environment["PWCOCLUST_DATA"] = str(Path(data).resolve())
        command = [sys.executable, "-m", "snakemake", "--cores", "1", target]
        with (self.folder / "benchmark.log").open("a") as log:
            process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log)
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit((self.folder / "benchmark.log").read_text()[-3000:])
        return usage.ru_utime + usage.ru_stime

    def new_setting(self, name: str, replicates: int) -> float:
        (path := self.folder / f"config/simulations/{name}.yaml").write_text(_SETTING.format(replicates=replicates))
        seconds = self.cpu_seconds(name)
        path.unlink()
        return seconds

    def tiny_job(self, name: str) -> float:
        """The wall time of the job, from Snakemake's own record, whose samples of the CPU are too coarse for it."""
        self.new_setting(name, 1)
        (record,) = (self.folder / "results/bulk/benchmarks/fit_replicates" / name).glob("*.tsv")
        return float(record.read_text().splitlines()[1].split("\t")[0])


def _report(name: str, before: float, now: float) -> None:
    print(f"  {name:22}{before:8.1f} s {now:8.1f} s {now / before:5.2f}", flush=True)


def compare(folder: Path) -> None:
    """The two run side by side, so that a busy machine slows both alike."""
    projects = Project(RELEASE, folder / "release"), Project("HEAD", folder / "head")
    print(f"CPU seconds of {RELEASE} and of the last commit, and their ratio")
    with ThreadPoolExecutor(2) as threads:
        paper = np.array(list(threads.map(lambda project: project.cpu_seconds("paper"), projects)))
        _report("paper", *paper)
        _report("everything", *(paper + list(threads.map(lambda project: project.cpu_seconds("all"), projects))))
    jobs = [[project.tiny_job(f"tiny{k}") for project in projects] for k in range(_REPEATS)]
    _report("one tiny job", *np.median(jobs, axis=0))
    settings = [[project.new_setting(f"small{k}", 10) for project in projects] for k in range(_REPEATS)]
    _report("a new small setting", *np.median(settings, axis=0))


def workflow(_: object) -> None:
    with tempfile.TemporaryDirectory() as folder:
        compare(Path(folder))
