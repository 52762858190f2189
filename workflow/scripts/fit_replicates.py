from pwcoclust.replication.experiments.simulations import fit_batch
from pwcoclust.replication.job import run

run(fit_batch, snakemake)
