from checkout import run

from pwcoclust.replication.experiments.two_models import fit_dataset

run(fit_dataset, snakemake)
