from pwcoclust.replication.experiments.classes import compare_on_collection
from pwcoclust.replication.job import run

run(compare_on_collection, snakemake)
