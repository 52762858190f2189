from checkout import run

from pwcoclust.replication.figures.searches import icl_curves

run(icl_curves, snakemake)
