from checkout import run

from pwcoclust.replication.report.overview import write_overview

run(write_overview, snakemake)
