from checkout import run

from pwcoclust.comparisons.collection_tables import dispersions

run(dispersions, snakemake)
