title: Simulation 2
study: recovery
replicates: 5000  # the paper's batch of 50 is judged by failed fits, and some kinds come once in 500 data sets
n: 200
p: 500
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5], [2, 1.75], [1.5, 2.25]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.3, 0.5, 0.2]
variance_proportions: [0.4, 0.6]
cluster_sizes: multinomial
protocols: [restart, default, single_chain]
fewer_replicates: {default: 50, single_chain: 100}
