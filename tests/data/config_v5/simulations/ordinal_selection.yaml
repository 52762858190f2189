title: "Ordinal blocks: selection"
question: Does ICL-BIC find the size of every partition?
description: The parameters of the recovery study, under the greedy search.
study: greedy
search: [1, 4]
replicates: 10
n: 300
p: 64
family: ordinal
levels: 5
parameters:
  modes: [[1, 3], [3, 5], [2, 3]]
  precisions: [[0.15, 0.5], [0.5, 0.2], [0.4, 0.1]]
protocols: [default]
