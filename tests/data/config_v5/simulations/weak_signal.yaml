title: Weak signal
question: How much closer together can the blocks of Simulation 4 be before the search fails?
description: The design of Simulation 4. The signal scales both the mean separation and the variance contrast.
study: greedy
search: [1, 5]
replicates: 20
n: 100
p: 200
means: [[1, -0.25, 0.3, -1], [1.25, 0, 0.1, -0.3], [0.5, -1, 0, 0.1]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
row_proportions: [0.3, 0.3, 0.4]
mean_proportions: [0.2, 0.3, 0.25, 0.25]
variance_proportions: [0.5, 0.25, 0.25]
cluster_sizes: multinomial
sweep: {signal: [0.5, 0.75, 1]}
protocols: [restart]
