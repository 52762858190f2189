from checkout import run

from pwcoclust.workflow.exhibits.fits import annotated

run(annotated, snakemake)
