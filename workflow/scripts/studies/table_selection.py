from checkout import run

from pwcoclust.studies.tables import selection

run(selection, snakemake)
