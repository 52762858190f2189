from checkout import run

from pwcoclust.replication.figures.causes import stops

run(stops, snakemake)
