from pwcoclust.replication.inputs.downloads import download
from pwcoclust.replication.job import run

run(download, snakemake)
