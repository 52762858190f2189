title: Choosing the size of a wide matrix
question: With 30 columns for each row, which criterion finds the true model?
description: >-
  Simulation 3's parameters at n = 100 and p = 3,000. The signal scales both the mean separation and the variance
  contrast. The marginal criterion sums the column labels out.
study: greedy
search: {n_row_clusters: [1, 5], n_mean_clusters: [1, 5], n_variance_clusters: [1, 5], n_column_clusters: [1, 12]}
replicates: 10
n: 100
p: 3000
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
sweep: {signal: [0.25, 0.5]}
methods: [parameter_wise, traditional]
own_protocols: {icl: {criterion: icl}, marginal: {criterion: marginal}}
protocols: [marginal, icl]
