from checkout import run

from pwcoclust.comparisons.centring import compare_centring

run(compare_centring, snakemake)
