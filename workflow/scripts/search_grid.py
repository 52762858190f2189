from pwcoclust.replication.experiments.searches import search_grid
from pwcoclust.replication.job import run

run(search_grid, snakemake)
