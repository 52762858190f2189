from checkout import run

from pwcoclust.comparisons.collection_tables import sets

run(sets, snakemake)
