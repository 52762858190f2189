from checkout import run

from pwcoclust.studies.tables import joined

run(joined, snakemake)
