from checkout import run

from pwcoclust.replication.experiments.simulations import check_against_plain

run(check_against_plain, snakemake)
