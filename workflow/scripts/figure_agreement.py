from checkout import run

from pwcoclust.replication.figures.real_data import agreement

run(agreement, snakemake)
