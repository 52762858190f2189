from checkout import run

from pwcoclust.replication.figures.limits import limits

run(limits, snakemake)
