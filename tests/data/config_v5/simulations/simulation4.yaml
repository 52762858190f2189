title: Simulation 4
study: greedy
search: [1, 5]
replicates: 25
n: 100
p: 200
means: [[1, -0.25, 0.3, -1], [1.25, 0, 0.1, -0.3], [0.5, -1, 0, 0.1]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.2, 0.3, 0.25, 0.25]
variance_proportions: [0.5, 0.25, 0.25]
cluster_sizes: multinomial
protocols: [restart, default, single_chain]
