from checkout import run

from pwcoclust.replication.experiments.simulations import fit_example

run(fit_example, snakemake)
