title: Simulation 3
study: exhaustive
search: [2, 4]
replicates: 200  # the first 50 stand beside the paper's 50, and all are audited
n: 2000
p: 500
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.3, 0.4, 0.3]
variance_proportions: [0.4, 0.3, 0.3]
cluster_sizes: multinomial
protocols: [restart, default, single_chain]
fewer_replicates: {default: 25, single_chain: 20}
