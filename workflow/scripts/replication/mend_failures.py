from checkout import run

from pwcoclust.replication.experiments.simulations import mend_failures

run(mend_failures, snakemake)
