from pwcoclust.replication.experiments.comparison import fit_dataset
from pwcoclust.replication.job import run

run(fit_dataset, snakemake)
