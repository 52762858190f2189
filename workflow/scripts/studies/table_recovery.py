from checkout import run

from pwcoclust.studies.tables import recovery

run(recovery, snakemake)
