"""Today's fits against those of an earlier commit. Each has a process, and they take turns fit by fit."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from subprocess import PIPE

import numpy as np
from measure import DEFAULT, SINGLE, real_matrix, simulation3

import pwcoclust

_COMMIT = "2463b6e"
_GAUSSIAN = "ParameterWiseCoclustering"
_CASES = {  # the matrix, the estimator, its size, its options and the number of seeds
    "one chain, Jester (7, 3, 3)": ("jester", _GAUSSIAN, (7, 3, 3), SINGLE, 61),
    "one chain, Jester (17, 6, 4)": ("jester", _GAUSSIAN, (17, 6, 4), SINGLE, 61),
    "one chain, Simulation 3": ("simulation3", _GAUSSIAN, (3, 3, 3), SINGLE, 61),
    "one Student-t chain, Jester": ("jester", "StudentTCoclustering", (7, 3, 3, 3), SINGLE, 9),
    "one skew-t chain, Jester": ("jester", "SkewTCoclustering", (7, 3, 3, 3, 3), SINGLE, 9),
    "default ordinal fit, bfi": ("bfi", "OrdinalCoclustering", (5, 5, 3), DEFAULT, 21),
    "default fit, Jester (7, 3, 3)": ("jester", _GAUSSIAN, (7, 3, 3), DEFAULT, 21),
    "default fit, Jester (17, 6, 4)": ("jester", _GAUSSIAN, (17, 6, 4), DEFAULT, 21),
    "default fit, lymphoma": ("lymphoma", _GAUSSIAN, (3, 6, 4), DEFAULT, 21),
}
_PROGRAM = """
import json, sys, time
import numpy as np, pwcoclust
for line in sys.stdin:
    matrix, kind, size, options, seed = json.loads(line)
    x, model = np.load(matrix + ".npy"), getattr(pwcoclust, kind)(*size, random_state=seed, **options)
    start = time.perf_counter()
    model.fit(x)
    print(json.dumps([time.perf_counter() - start, model.icl_bic_]), flush=True)
"""


def _start(source: Path, folder: str) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"}
    return subprocess.Popen(
        [sys.executable, "-c", _PROGRAM], cwd=folder, env=environment, stdin=PIPE, stdout=PIPE, text=True
    )


def _fit(process: subprocess.Popen[str], *request: object) -> list[float]:
    """The seconds and the ICL-BIC."""
    assert process.stdin is not None and process.stdout is not None
    print(json.dumps(request), file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def release(_: object) -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", _COMMIT, "src"], cwd=Path(__file__).parents[1], capture_output=True)
        if archive.returncode:
            print(f"The comparison with {_COMMIT} needs the git history")
            return
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        for name in ("jester", "bfi", "lymphoma"):
            np.save(Path(folder, name), real_matrix(name))
        np.save(Path(folder, "simulation3"), simulation3())
        print(f"Against {_COMMIT}: the median of our time over its, and the change in the median ICL-BIC")
        with _start(Path(folder, "src"), folder) as old, _start(Path(pwcoclust.__file__).parents[1], folder) as new:
            for name, (*case, n_seeds) in _CASES.items():
                seeds = [0, *range(n_seeds)]  # the first may compile
                pairs = np.array([[_fit(old, *case, seed), _fit(new, *case, seed)] for seed in seeds][1:])
                (old_times, times), (old_scores, scores) = pairs.T
                gain = np.median(scores) - np.median(old_scores)
                print(f"  {name:32}{np.median(times / old_times):5.2f} {gain:+8.1f}")
