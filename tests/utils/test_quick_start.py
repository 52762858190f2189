import gc
import subprocess
import sys

from pwcoclust.utils.quick_start import no_garbage_collection


def test_the_garbage_collector_is_left_as_it_was_found():
    with no_garbage_collection():
        with no_garbage_collection():
            pass
        assert not gc.isenabled()
    assert gc.isenabled()


IN_A_JOB = """
import sys
from pathlib import Path
from types import SimpleNamespace

from pwcoclust.workflow.job import begin, run

begin()


def step(inputs, outputs):
    from pwcoclust import ParameterWiseCoclustering
    from pwcoclust.studies.functions import own_functions

    assert "scipy.stats.distributions" not in sys.modules
    Path("own.py").write_text("from scipy import stats\\ndef module(): return stats")
    assert "norm" in vars(own_functions("own.py")["module"]())


run(step, SimpleNamespace(log=["log"], params={}, input={}, output={}))
"""


def test_a_job_that_imports_the_estimators_late_skips_scipy_stats_but_a_users_code_gets_it(tmp_path):
    job = subprocess.run([sys.executable, "-c", IN_A_JOB], cwd=tmp_path)
    assert job.returncode == 0, (tmp_path / "log").read_text()
