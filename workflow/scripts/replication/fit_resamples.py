from checkout import run

from pwcoclust.replication.experiments.two_models import fit_resamples

run(fit_resamples, snakemake)
