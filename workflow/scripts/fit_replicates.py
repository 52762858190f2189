from checkout import run

from pwcoclust.studies.running import fit_batch

run(fit_batch, snakemake)
