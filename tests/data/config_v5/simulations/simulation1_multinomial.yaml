# The design of simulation1.yaml, under all the protocols that were tried, on the same data sets.
title: Simulation 1, other protocols
study: recovery
replicates: 100
n: 1000
p: 100
means: [[1, -1], [2, -2], [3, -3]]
variances: [[1, 0.5, 0.75], [2, 1.75, 0.25], [1.5, 2.25, 2.5]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.4, 0.6]
variance_proportions: [0.3, 0.3, 0.4]
cluster_sizes: multinomial
own_protocols:
  ten_restarts: {n_init: 1, init: random, refine: false, empty_clusters: restart, max_restarts: 10}
protocols: [default, kmeans_start, ten_random_starts, weighted_means, restart, ten_restarts, single_chain]
