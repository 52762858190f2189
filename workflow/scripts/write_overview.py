from pwcoclust.replication.job import run
from pwcoclust.replication.report import write_overview

run(write_overview, snakemake)
