from pwcoclust.replication.csv_files import gather
from pwcoclust.replication.job import run

run(gather, snakemake)
