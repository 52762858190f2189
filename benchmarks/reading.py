"""`read_matrix` against `pandas.read_csv` on the same file, as ratios of CPU time and of peak memory."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import peak_bytes

from pwcoclust import read_matrix

SHAPES = (100, 20_000), (1000, 2000), (10_000, 2000), (20_000, 100)
_DIALECTS = {"plain": {}, "with NA": {}, "decimal commas": {"sep": ";", "decimal": ","}}
_DISTINCT_ROWS = 1000  # a taller file repeats these, since writing is far slower than reading
_REPEATS = 3  # the best of so many timings counts


def write_measurements(path: Path, n: int, p: int, dialect: str) -> None:
    cells = pd.DataFrame(np.random.default_rng(0).normal(size=(min(n, _DISTINCT_ROWS), p))).add_prefix("c")
    if dialect != "plain":
        cells = cells.mask(cells > 2)
    head, *lines = cells.to_csv(na_rep="NA", float_format="%.4f", **_DIALECTS[dialect]).splitlines(keepends=True)
    path.write_text(head + "".join(f"r{k}_{line}" for k in range(n // len(lines)) for line in lines))


def _seconds(read: Callable[[], object]) -> float:
    start = time.process_time()
    read()
    return time.process_time() - start


def files(_: object) -> None:
    print("Reading a CSV file with four decimals: time and peak memory over pandas'")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "matrix.csv")
        for n, p in SHAPES:
            for dialect, options in _DIALECTS.items():
                write_measurements(path, n, p, dialect)
                ours, theirs = partial(read_matrix, path), partial(pd.read_csv, path, index_col=0, **options)
                # The two take turns, so that a busy machine slows both alike.
                our_time, their_time = np.min([(_seconds(ours), _seconds(theirs)) for _ in range(_REPEATS)], axis=0)
                memory = peak_bytes(ours) / peak_bytes(theirs)
                print(f"  {n:>6,} x {p:<7,}{dialect:15}{our_time:5.2f} s {our_time / their_time:5.2f} {memory:5.2f}")
