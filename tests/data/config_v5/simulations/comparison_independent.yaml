title: Crossed partitions
question: When mean and variance clusters cross, what does the parameter-wise model gain?
description: >-
  Simulation 3's parameters on a smaller matrix. Mean and variance clusters are independent, so the traditional
  model needs a column cluster for each of their combinations.
study: greedy
search: {n_row_clusters: [1, 5], n_mean_clusters: [1, 5], n_variance_clusters: [1, 5], n_column_clusters: [1, 12]}
replicates: 20
n: 150
p: 90
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
column_partitions: independent
sweep: {mean_separation: [0.25, 0.5, 1], variance_contrast: [0.25, 1]}
methods: [parameter_wise, traditional, kmeans, kmeans_moments, ward, gaussian_mixture, spectral_biclustering]
protocols: [default]
