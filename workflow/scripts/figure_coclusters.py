from pwcoclust.replication.figures.fits import coclusters
from pwcoclust.replication.job import run

run(coclusters, snakemake)
