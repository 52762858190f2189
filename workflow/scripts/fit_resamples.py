from pwcoclust.replication.experiments.comparison import fit_resamples
from pwcoclust.replication.job import run

run(fit_resamples, snakemake)
