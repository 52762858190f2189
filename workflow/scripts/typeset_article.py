from pwcoclust.replication.job import run
from pwcoclust.replication.report import write_pdf

run(write_pdf, snakemake)
