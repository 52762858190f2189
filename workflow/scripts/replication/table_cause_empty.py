from checkout import run

from pwcoclust.replication.tables.causes import empty_clusters

run(empty_clusters, snakemake)
