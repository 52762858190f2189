from checkout import run

from pwcoclust.comparisons.collection_tables import methods

run(methods, snakemake)
