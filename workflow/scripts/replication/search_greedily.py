from checkout import run

from pwcoclust.replication.experiments.searches import search_greedily

run(search_greedily, snakemake)
