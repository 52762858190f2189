from checkout import run

from pwcoclust.datasets.downloads import download

run(download, snakemake)
