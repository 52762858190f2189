from checkout import run

from pwcoclust.replication.experiments.searches import search_grid

run(search_grid, snakemake)
