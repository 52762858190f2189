title: "Student-t blocks: selection"
question: Does ICL-BIC find the size of every partition?
description: The parameters of the recovery study, under the greedy search.
study: greedy
search: [1, 4]
replicates: 10
n: 300
p: 64
family: student_t
parameters:
  locations: [[0, 1], [1, 0], [1, 1.5]]
  scales: [[0.7, 1.4], [1.4, 0.7], [1, 2]]
  degrees_of_freedom: [[2, 30], [2, 30], [2, 30]]
protocols: [default]
