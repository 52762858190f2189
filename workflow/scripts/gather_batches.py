from checkout import run

from pwcoclust.workflow.gathering import gather

run(gather, snakemake)
