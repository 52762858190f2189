from pwcoclust.replication.experiments.comparison import fit_optima
from pwcoclust.replication.job import run

run(fit_optima, snakemake)
