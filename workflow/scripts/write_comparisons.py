from checkout import run

from pwcoclust.replication.report.comparisons import write_comparisons

run(write_comparisons, snakemake)
