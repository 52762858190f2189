title: Skew-t blocks
question: From how many rows are all the partitions recovered?
description: Each parameter has its own two column clusters.
study: recovery
replicates: 10
n: 150
p: 64
family: skew_t
parameters:
  locations: [[0, 1], [1, 0], [1, 1.5]]
  scales: [[0.7, 1.4], [1.4, 0.7], [1, 2]]
  degrees_of_freedom: [[2, 30], [2, 30], [2, 30]]
  skewness: [[0, 0.5], [-0.4, 0.3], [0.4, -0.3]]
sweep: {n: [60, 150, 450]}
methods: [skew_t, parameter_wise]
protocols: [default]
