from pwcoclust.replication.experiments.prediction import compare_families
from pwcoclust.replication.job import run

run(compare_families, snakemake)
