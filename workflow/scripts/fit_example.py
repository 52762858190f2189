from pwcoclust.replication.experiments.simulations import fit_example
from pwcoclust.replication.job import run

run(fit_example, snakemake)
