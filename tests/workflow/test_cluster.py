import pytest

from pwcoclust.workflow import cluster


def test_a_cluster_that_forgets_jobs_too_soon_is_refused():
    cluster.check_job_memory("MinJobAge               = 300 sec")
    with pytest.raises(ValueError, match="sacct"):
        cluster.check_job_memory("MinJobAge               = 60 sec")
    never_forgets = "MinJobAge = 0 sec\nAccountingStorageType = accounting_storage/"
    cluster.check_job_memory(never_forgets + "slurmdbd")
    cluster.check_job_memory(never_forgets + "none", has_sacct=False)
    with pytest.raises(ValueError, match="MinJobAge=0"):
        cluster.check_job_memory(never_forgets + "none")
