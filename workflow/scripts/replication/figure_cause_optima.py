from checkout import run

from pwcoclust.replication.figures.causes import optima

run(optima, snakemake)
