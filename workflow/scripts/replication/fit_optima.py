from checkout import run

from pwcoclust.replication.experiments.two_models import fit_optima

run(fit_optima, snakemake)
