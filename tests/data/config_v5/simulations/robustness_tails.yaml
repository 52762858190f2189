title: Heavy tails
question: Do heavy tails mislead the Gaussian model, and does the Student-t mend that?
description: Simulation 3's parameters with Student-t noise of the same variance.
study: greedy
search: [1, 6]
replicates: 10
n: 150
p: 90
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
noise: student_t
sweep: {degrees_of_freedom: [3, 5, 10, 30]}
methods: [parameter_wise, student_t]
protocols: [default]
