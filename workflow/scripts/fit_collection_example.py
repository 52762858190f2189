from pwcoclust.replication.experiments.classes import fit_collection_example
from pwcoclust.replication.job import run

run(fit_collection_example, snakemake)
