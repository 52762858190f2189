title: Skewed noise
question: What do the models do with skewed noise that belongs to neither?
description: Simulation 3's parameters with gamma noise of the same mean and variance.
study: greedy
search: [1, 6]
replicates: 10
n: 150
p: 90
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
noise: skewed
sweep: {skewness: [0, 1, 2, 4]}
methods: [parameter_wise, skew_t]
protocols: [default]
