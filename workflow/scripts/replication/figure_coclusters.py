from checkout import run

from pwcoclust.workflow.exhibits.fits import coclusters

run(coclusters, snakemake)
