from checkout import run

from pwcoclust.studies.running import fit_example

run(fit_example, snakemake)
