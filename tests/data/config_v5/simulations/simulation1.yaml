title: Simulation 1
study: recovery
replicates: 5000  # the paper's batch of 50 is judged by failed fits, and some kinds come once in 500 data sets
n: 1000
p: 100
means: [[1, -1], [2, -2], [3, -3]]
variances: [[1, 0.5, 0.75], [2, 1.75, 0.25], [1.5, 2.25, 2.5]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.4, 0.6]
variance_proportions: [0.3, 0.3, 0.4]
cluster_sizes: multinomial
protocols: [restart, default, single_chain]
fewer_replicates: {default: 50, single_chain: 100}
