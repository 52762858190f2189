from checkout import run

from pwcoclust.studies.figures import joined

run(joined, snakemake)
