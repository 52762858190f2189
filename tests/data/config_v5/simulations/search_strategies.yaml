title: Simulation 3, smaller
question: Does the command's default search, lookahead, find what the exhaustive one does?
description: Simulation 3's parameters on a smaller matrix. The signal scales mean separation and variance contrast.
study: lookahead
search: [1, 5]
replicates: 10
n: 150
p: 90
means: [[1, 1.25, 0], [2, 1.2, 1], [1.5, 1.9, 0.5]]
variances: [[1, 0.5, 0.25], [2, 1.75, 0.5], [1.5, 2.25, 1]]
sweep: {signal: [0.5, 1]}
own_protocols: {lookahead: {strategy: lookahead}, greedy: {strategy: greedy}, exhaustive: {strategy: exhaustive}}
protocols: [lookahead, greedy, exhaustive]
