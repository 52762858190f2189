from checkout import run

from pwcoclust.replication.audit import write_audit

run(write_audit, snakemake)
