from checkout import run

from pwcoclust.studies.figures import curves

run(curves, snakemake)
