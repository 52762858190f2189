from checkout import run

from pwcoclust.comparisons.page import write_comparisons

run(write_comparisons, snakemake)
