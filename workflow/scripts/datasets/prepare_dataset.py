from checkout import run

from pwcoclust.datasets.matrices import prepare

run(prepare, snakemake)
