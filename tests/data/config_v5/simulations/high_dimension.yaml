title: High dimension
question: With a weak signal and few rows, do more columns help?
description: >-
  Simulation 3's parameters, drawn closer together, with few rows and ever more columns. Each added column tells more
  about the rows, but each column is still seen through the same rows.
study: recovery
replicates: 10
n: 100
p: 100
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
mean_separation: 0.25
variance_contrast: 0.25
sweep: {p: [100, 300, 1000, 3000, 10000]}
methods: [parameter_wise, traditional, kmeans, kmeans_moments, ward, gaussian_mixture, spectral_biclustering]
protocols: [default]
