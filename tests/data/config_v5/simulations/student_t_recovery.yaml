title: Student-t blocks
question: From how many rows are all the partitions recovered?
description: Each parameter has its own two column clusters.
study: recovery
replicates: 10
n: 150
p: 64
family: student_t
parameters:
  locations: [[0, 1], [1, 0], [1, 1.5]]
  scales: [[0.7, 1.4], [1.4, 0.7], [1, 2]]
  degrees_of_freedom: [[2, 30], [2, 30], [2, 30]]
sweep: {n: [60, 150, 450]}
methods: [student_t, parameter_wise]
protocols: [default]
