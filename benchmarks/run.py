"""`make bench`: speed as ratios to a NumPy chain timed in the same run, optimum quality, threads, scaling, start-up."""

import argparse
import os
import runpy
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import answers
import baseline
import classes
import continuum
import counts
import numpy as np
import reading
import release
import whole_workflow
from measure import DEFAULT, SINGLE, peak_bytes, real_counts, real_matrix, seconds, simulation3
from threadpoolctl import threadpool_limits

from pwcoclust import paper
from pwcoclust.search import best_model
from pwcoclust.studies import estimators as methods
from pwcoclust.utils.random_stream import RandomStream

FULL_GRID = [(1, 25), (1, 7), (1, 7)]
Chain = Callable[[np.ndarray, tuple[int, ...], int], object]


def against(chain: Chain, x: np.ndarray, size: Sequence[int], options: dict, seeds: int) -> np.ndarray:
    """Medians of our seconds, of their ratio to a baseline chain timed just before, and of ICL-BIC."""
    rows = []
    for seed in range(seeds):
        unit, model = seconds(partial(chain, x, (*size, size[-1])[:3], seed)), methods.estimator(size, options, seed)
        ours = seconds(partial(model.fit, x))
        rows.append((ours, ours / unit, model.icl_bic_))
    return np.median(rows, axis=0)


def speed(chain: Chain) -> None:
    jester = real_matrix("jester")
    print("One chain")
    for name, x, size in (
        ("Jester", jester, (7, 3, 3)),
        ("Jester", jester, (17, 6, 4)),
        ("Simulation 3", simulation3(), (3, 3, 3)),
    ):
        ours, ratio, _ = against(chain, x, size, SINGLE, 9)
        print(f"  {name:13}{size!s:12}{1000 * ours:7.1f} ms {1 / ratio:6.1f} times the baseline")
    plain = seconds(partial(paper.sem_gibbs, jester, (3, 2, 2), RandomStream(0, (3, 2, 2), 0)))
    unit = seconds(partial(chain, jester, (3, 2, 2), 0))
    print(f"  paper.py on Jester at (3, 2, 2): {plain / unit:.0f} baseline chains")
    print("Default fit, median of five seeds")
    cases = [("Jester", jester, size) for size in ((7, 3), (17, 6), (7, 3, 3), (17, 6, 4), (25, 7, 7))]
    for name, x, size in (*cases, ("Lymphoma", real_matrix("lymphoma"), (3, 6, 4))):
        ours, ratio, icl = against(chain, x, size, DEFAULT, 5)
        print(f"  {name:13}{size!s:12}{ours:7.2f} s {ratio:6.2f} baseline chains   ICL-BIC {icl:,.0f}")
    units = [seconds(partial(chain, jester, (7, 3, 3), seed)) for seed in range(5)]
    grid = seconds(partial(methods.search, jester, FULL_GRID, "exhaustive", SINGLE, 0))
    units += [seconds(partial(chain, jester, (7, 3, 3), seed)) for seed in range(5)]
    print(f"1,225 single chains: {grid:.1f} s, {grid / np.median(units):.0f} baseline chains at (7, 3, 3)")
    whole = partial(methods.estimator((10, 4, 3), DEFAULT, 0).fit, real_matrix("jester", whole=True))
    print(f"All of Jester, with its missing cells, at (10, 4, 3): {seconds(whole):.1f} s")


def families(chain: Chain) -> None:
    jester, bfi = real_matrix("jester"), real_matrix("bfi")
    larger = np.tile(jester, (10, 1)) + np.random.default_rng(0).normal(0, 0.1, (10 * len(jester), jester.shape[1]))
    print("One chain on Jester, and on ten times its rows")
    for family, size in (("student_t", (7, 3, 3, 3)), ("skew_t", (7, 3, 3, 3, 3))):
        model = methods.estimator(size, SINGLE | {"family": family}, 0).fit(jester[:50])
        ours, ratio, _ = against(chain, jester, size, SINGLE | {"family": family}, 5)
        growth = np.median([seconds(partial(model.set_params(random_state=k).fit, larger)) for k in range(3)]) / ours
        memory = peak_bytes(partial(model.fit, larger)) / peak_bytes(partial(model.fit, jester))
        print(
            f"  {family:10}{ours:5.2f} s {ratio:5.2f} baseline chains; {growth:.1f} times the time, "
            f"{memory:.1f} the memory"
        )
    rows, filled = [], np.nan_to_num(bfi, nan=4)  # the baseline takes no gaps
    for seed in (0, *range(5)):  # the first may compile
        unit, model = (
            seconds(partial(chain, filled, (5, 5, 3), seed)),
            methods.estimator((5, 5, 3), DEFAULT | {"family": "ordinal"}, seed),
        )
        rows.append((seconds(partial(model.fit, bfi)) / unit, model.complete_loglik_))
    ratios, logliks = np.transpose(rows[1:])
    print(f"Default ordinal fit of bfi at (5, 5, 3): {np.median(ratios):.2f} baseline chains", end="; ")
    print(f"complete log-likelihood {np.median(logliks):,.0f}, at worst {logliks.min():,.0f}")


def wide(_: Chain) -> None:
    print("Default fit at (3, 3, 3): ns a cell, over the first line's, seconds over the line above's, extra memory")
    first = before = 0.0
    for n, p in ((2000, 1000), (100, 20_000), (100, 200_000)):
        x, fitted = simulation3(n, p), [methods.estimator((3, 3, 3), DEFAULT, seed) for seed in range(5)]
        ours = np.median([seconds(partial(model.fit, x)) for model in fitted])
        first, memory = first or ours / x.size, peak_bytes(partial(fitted[0].fit, x)) / x.nbytes
        line = (
            f"  {n:>5,} x "
            f"{p:<8,}{1e9 * ours / x.size:6.0f}{ours / x.size / first:6.1f}{ours / (before or ours):6.1f}{memory:6.2f}"
        )
        print(line, f"  ICL-BIC {np.median([model.icl_bic_ for model in fitted]):,.0f}")
        before = ours


def threads(_: Chain) -> None:
    jester, grid = real_matrix("jester"), [(8, 13), (2, 5), (2, 4)]
    cells, poisson = real_counts("pbmc_facs")[0], DEFAULT | {"family": "poisson"}
    cases = {
        "pbmc_facs at (24, 72)": lambda jobs: methods.estimator((24, 72), poisson | jobs, 0).fit(cells),
        "default fit at (17, 6, 4)": lambda jobs: methods.estimator((17, 6, 4), DEFAULT | jobs, 0).fit(jester),
        "20 full chains": lambda jobs: methods.estimator((17, 6, 4), SINGLE | jobs | {"n_init": 20}, 0).fit(jester),
        "72 models, single chains": lambda jobs: methods.search(jester, grid, "exhaustive", SINGLE | jobs, 0),
        "72 models, default": lambda jobs: methods.search(jester, grid, "exhaustive", DEFAULT | jobs, 0),
    }
    print("Two threads against one, over nine pairs of runs")
    for name, work in cases.items():
        gains, busy = [], []
        for _repeat in range(9):
            one, cpu = seconds(partial(work, {"n_jobs": 1})), time.process_time()
            two = seconds(partial(work, {"n_jobs": 2}))
            gains.append(one / two)
            busy.append((time.process_time() - cpu) / two)
        first, second = (best_model(work({"n_jobs": n_jobs})) for n_jobs in (1, 2))
        same = first.icl_bic_ == second.icl_bic_ and (first.row_labels_ == second.row_labels_).all()
        spread = f"{min(gains):.2f} to {max(gains):.2f}"
        print(f"  {name:28}median {np.median(gains):.2f} ({spread}), {np.median(busy):.2f} cores busy", end=", ")
        print("identical results" if same else "DIFFERENT RESULTS")


def scaling(_: Chain) -> None:
    print("Scaling at (3, 3, 3): ns a cell, and extra peak memory over the input's")
    for n, p in ((2000, 500), (6000, 1500), (20_000, 5000)):
        x, line = simulation3(n, p), f"  {n:>6,} x {p:<7,}"
        for name, options in (("one chain", SINGLE), ("default", DEFAULT)):
            fits = [partial(methods.estimator((3, 3, 3), options, seed).fit, x) for seed in range(3)]
            per_cell = np.median([seconds(fit) for fit in fits]) / x.size
            line += f"  {name} {1e9 * per_cell:6.1f} ns {peak_bytes(fits[0]) / x.nbytes:5.2f}"
        print(line)


def startup(_: Chain) -> None:
    dependencies = "import numba, pandas, sklearn.base; numba.njit(lambda: 0)()"
    ours = "import numpy, pwcoclust; pwcoclust.ParameterWiseCoclustering().fit(numpy.random.randn(100, 20))"
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}

        def run(code: str) -> float:
            command = [sys.executable, "-c", code]
            return seconds(partial(subprocess.run, command, env=environment, check=True, capture_output=True))

        first = run(ours)
        second = run(ours.replace("ParameterWiseCoclustering", "PoissonCoclustering").replace("randn", "rand"))
        later, floor = np.median([(run(ours), run(dependencies)) for _ in range(5)], axis=0)
    print(f"Import and a small fit: {first:.1f} s the first time, then {later:.1f} s")
    print(f"  a second family on the engine then takes {second:.1f} s the first time")
    print(f"  {later / floor:.2f} times the {floor:.1f} s of starting numba, pandas and scikit-learn alone")


def main() -> None:
    parts = {part.__name__: part for part in (speed, release.release, families, counts.counts, answers.answers)}
    parts |= {part.__name__: part for part in (wide, threads, scaling, reading.files, startup)}
    parts |= {part.__name__: part for part in (classes.classes, continuum.continuum, release.command, release.select)}
    parts["workflow"] = whole_workflow.workflow
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    parser.add_argument(
        "--baseline", type=Path, help="a Python file with another chain(x, sizes, seed) to compare with"
    )
    arguments = parser.parse_args()
    chain = runpy.run_path(str(arguments.baseline))["chain"] if arguments.baseline else baseline.chain
    warnings.simplefilter("ignore")
    methods.estimator((2, 2, 2), DEFAULT, 0).fit(simulation3(50, 20))  # compile before timing
    with threadpool_limits(1):
        for name in [arguments.only] if arguments.only else parts:
            parts[name](chain)


if __name__ == "__main__":
    main()
