from pwcoclust.replication.figures.causes import stops
from pwcoclust.replication.job import run

run(stops, snakemake)
