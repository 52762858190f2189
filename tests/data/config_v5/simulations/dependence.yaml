title: Correlated columns
question: Does ICL-BIC still find the row clusters when the columns of a mean cluster are correlated?
description: The design of Simulation 4. Each block keeps its mean and its variance.
study: greedy
search: {n_row_clusters: [1, 25], n_mean_clusters: [1, 7], n_variance_clusters: [1, 7]}
replicates: 10
p: 200
means: [[1, -0.25, 0.3, -1], [1.25, 0, 0.1, -0.3], [0.5, -1, 0, 0.1]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.2, 0.3, 0.25, 0.25]
variance_proportions: [0.5, 0.25, 0.25]
code: dependence.py
generator: correlated
sweep: {n: [100, 1000], correlation: [0, 0.05, 0.1, 0.3]}
methods: [parameter_wise, random_levels]
protocols: [restart]
seconds_per_fit: 0.5
table: {labels: {random_levels: Random levels, correlation: Correlation}}
