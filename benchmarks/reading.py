"""`read_matrix` against `pandas.read_csv` on the same file, each in a process of its own."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

_DIALECTS = {"plain": {}, "with NA": {}, "decimal commas": {"sep": ";", "decimal": ","}}
_MEASURE = """
import time, tracemalloc, pandas, pwcoclust.reading
def read(): return {call}
times = []
for _ in range(3):
    start = time.process_time(); read(); times.append(time.process_time() - start)
tracemalloc.start(); read()
print(min(times), tracemalloc.get_traced_memory()[1])
"""


def _cost(call: str) -> np.ndarray:
    """CPU seconds, and the peak of the memory that Python and NumPy allocate."""
    done = subprocess.run([sys.executable, "-c", _MEASURE.format(call=call)], capture_output=True, check=True)
    return np.array(done.stdout.split(), float)


def files(_: object) -> None:
    print("Reading a CSV file with four decimals: time and peak memory over pandas'")
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "matrix.csv"))
        for n, p in ((1000, 2000), (10_000, 2000), (20_000, 100)):
            block = pd.DataFrame(np.random.default_rng(0).normal(size=(1000, p))).add_prefix("c")
            for name, dialect in _DIALECTS.items():
                cells = block if name == "plain" else block.mask(block > 2)
                head, *lines = cells.to_csv(na_rep="NA", float_format="%.4f", **dialect).splitlines(keepends=True)
                Path(path).write_text(head + "".join(f"r{k}_{line}" for k in range(n // 1000) for line in lines))
                ours = _cost(f"pwcoclust.read_matrix({path!r})")
                time, memory = ours / _cost(f"pandas.read_csv({path!r}, index_col=0, **{dialect})")
                print(f"  {n:>6,} x {p:<6,}{name:15}{ours[0]:5.2f} s {time:5.2f} {memory:5.2f}")
