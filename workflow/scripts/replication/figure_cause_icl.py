from checkout import run

from pwcoclust.replication.figures.causes import icl

run(icl, snakemake)
