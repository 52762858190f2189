from checkout import run

from pwcoclust.comparisons.collections import compare_on_collection

run(compare_on_collection, snakemake)
