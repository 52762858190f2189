# The design of simulation2.yaml, under all the protocols that were tried, on the same data sets.
title: Simulation 2, other protocols
study: recovery
replicates: 100
n: 200
p: 500
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5], [2, 1.75], [1.5, 2.25]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.3, 0.5, 0.2]
variance_proportions: [0.4, 0.6]
cluster_sizes: multinomial
own_protocols:
  ten_restarts: {n_init: 1, init: random, refine: false, empty_clusters: restart, max_restarts: 10}
protocols: [default, kmeans_start, ten_random_starts, weighted_means, restart, ten_restarts, single_chain]
