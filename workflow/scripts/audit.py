from pwcoclust.replication.audit import write_audit
from pwcoclust.replication.job import run

run(write_audit, snakemake)
