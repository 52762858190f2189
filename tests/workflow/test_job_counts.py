from pwcoclust.workflow.job_counts import count_local_jobs


def test_a_large_machine_gives_each_batch_a_job_while_it_has_cores():
    assert [count_local_jobs(n_batches, 25, runs_alone=False) for n_batches in (1, 10, 40)] == [1, 10, 25]


def test_a_small_machine_cuts_a_short_study_only_if_it_runs_alone():
    assert [count_local_jobs(n_batches, 2, runs_alone=False) for n_batches in (1, 4, 5, 40)] == [1, 1, 2, 2]
    assert [count_local_jobs(n_batches, 2, runs_alone=True) for n_batches in (1, 4, 5, 40)] == [1, 2, 2, 2]
