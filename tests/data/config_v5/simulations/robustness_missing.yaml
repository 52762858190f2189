title: Missing cells
question: How many cells can be missing before the size is chosen wrongly?
description: Simulation 3's parameters with cells missing completely at random.
study: greedy
search: [1, 6]
replicates: 20
n: 150
p: 90
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
sweep: {missing: [0, 0.2, 0.4, 0.6, 0.8]}
protocols: [default]
