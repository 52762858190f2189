from checkout import run

from pwcoclust.replication.experiments.twins import search_twins

run(search_twins, snakemake)
