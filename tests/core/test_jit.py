"""The cache of compiled code never serves code under the name of other code."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import pwcoclust
from pwcoclust.core.kernel_cache import keep_on_disk

PROGRAM = """
import pathlib, sys
import numpy as np
from pwcoclust.core import arrays, kmeans
if sys.argv[1:]:  # as a pull does under an open notebook, after the import and before the first fit
    path = pathlib.Path(arrays.__file__)  # that of a callee, which numba itself does not watch
    path.write_text(path.read_text().replace("flat[index] = 0", "flat[index] = 1"))
centres, counts = np.zeros((2, 1, 1))
kmeans.average(kmeans.as_points(np.ones((5, 1))), np.arange(5), np.zeros(5, np.int32), centres, counts)
print(counts[0, 0])
"""


def test_a_source_that_changes_after_the_import_is_compiled_anew(tmp_path):
    shutil.copytree(
        Path(pwcoclust.__file__).parent, tmp_path / "pwcoclust", ignore=shutil.ignore_patterns("__pycache__")
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def count(*arguments):
        command = [sys.executable, "-c", PROGRAM, *arguments]
        return float(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)

    assert (count("change"), count()) == (5, 6)
    assert list((tmp_path / "cache").rglob("*.nbc"))


def add_one(x):
    return x + 1


def cut_short(content):
    return content[: len(content) // 2]


def rename_within_the_machine_code(content):
    return content.replace(b".text", b".txet")


@pytest.mark.parametrize(
    "files, damage", [("*.nbi", cut_short), ("*.nbc", cut_short), ("*.nbc", rename_within_the_machine_code)]
)
def test_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch, capsys, files, damage):
    def loads_from_the_cache():
        keep_on_disk(dispatcher := numba.njit(add_one))
        assert dispatcher(1) == 2
        return bool(dispatcher.stats.cache_hits)

    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert not loads_from_the_cache()
    (path,) = tmp_path.rglob(files)
    path.write_bytes(damage(path.read_bytes()))
    assert [loads_from_the_cache(), loads_from_the_cache()] == [False, True]
    assert f"{path.parent} is damaged" in capsys.readouterr().err


def test_a_new_process_finds_every_familys_kernels_in_the_cache():
    """numba's key for a closure is a pickle of what it captures, which for some helpers differs in each process."""
    code = (
        "import numpy; from pwcoclust.catalogue import FAMILIES, make_model\n"
        "for family in FAMILIES:\n"
        "    model = make_model(family, random_state=0, n_init=1, init='random', refine=False)\n"
        "    model.fit(numpy.random.default_rng(0).integers(4, size=(40, 10)))"
    )  # as at the start of the session
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "compiling" not in run.stderr
