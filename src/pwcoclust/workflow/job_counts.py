"""How many jobs a study gets on one machine. No result depends on it."""

import math

_MANY_CORES = 8  # from so many on, each batch of a study may have a job of its own


def count_local_jobs(n_batches: int, n_cores: int, runs_alone: bool) -> int:
    """For work that is cut into batches of about 20 seconds. More jobs than cores would only start more often.

    On a small machine, a short study that runs beside others is not worth cutting at all.
    """
    batches_per_job = 1 if runs_alone else math.ceil(_MANY_CORES / n_cores)
    return min(n_cores, math.ceil(n_batches / batches_per_job))
