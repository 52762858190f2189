title: Ordinal blocks
question: From how many rows are all the partitions recovered?
description: Each parameter has its own two column clusters.
study: recovery
replicates: 10
n: 150
p: 64
family: ordinal
levels: 5
parameters:
  modes: [[1, 3], [3, 5], [2, 3]]
  precisions: [[0.15, 0.5], [0.5, 0.2], [0.4, 0.1]]
sweep: {n: [60, 150, 450]}
methods: [ordinal, parameter_wise]
protocols: [default]
