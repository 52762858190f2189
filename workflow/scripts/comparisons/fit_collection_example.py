from checkout import run

from pwcoclust.comparisons.collections import fit_collection_example

run(fit_collection_example, snakemake)
