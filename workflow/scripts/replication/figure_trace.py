from checkout import run

from pwcoclust.workflow.exhibits.fits import trace

run(trace, snakemake)
