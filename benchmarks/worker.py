"""Answers one request a line, with whichever version of pwcoclust is on the path. See `versions.py`."""

import json
import pickle
import sys
import time
from pathlib import Path
from typing import Any

import pwcoclust


def fit(path: str, estimator: str, size: list[Any], options: dict[str, Any], seed: int) -> dict[str, Any]:
    x = pickle.loads(Path(path).read_bytes())
    model = getattr(pwcoclust, estimator)(*size, random_state=seed, **options)
    start = time.perf_counter()
    model.fit(x)
    return {"seconds": time.perf_counter() - start, "icl": model.icl_bic_, "rows": model.row_labels_.tolist()}


def read(path: str, options: dict[str, Any]) -> dict[str, Any]:
    start = time.process_time()
    pwcoclust.read_matrix(path, **options)
    return {"seconds": time.process_time() - start}


if __name__ == "__main__":
    for line in sys.stdin:
        task, *arguments = json.loads(line)
        print(json.dumps({"fit": fit, "read": read}[task](*arguments)), flush=True)
