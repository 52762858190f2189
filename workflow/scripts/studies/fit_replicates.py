from checkout import run

from pwcoclust.studies.store import fit_batch

run(fit_batch, snakemake)
