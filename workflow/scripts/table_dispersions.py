from checkout import run

from pwcoclust.comparisons.tables import dispersions

run(dispersions, snakemake)
