from pwcoclust.replication.figures.fits import annotated
from pwcoclust.replication.job import run

run(annotated, snakemake)
