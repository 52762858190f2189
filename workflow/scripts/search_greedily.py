from pwcoclust.replication.experiments.searches import search_greedily
from pwcoclust.replication.job import run

run(search_greedily, snakemake)
