from checkout import run

from pwcoclust.replication.report.documents import write_pdf

run(write_pdf, snakemake)
