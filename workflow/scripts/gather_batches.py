from checkout import run

from pwcoclust.workflow.csv_files import gather

run(gather, snakemake)
