title: Checkerboard
question: What happens where no single step gains anything?
description: All rows have the same mean, and so have all columns; only splitting both shows the blocks.
study: lookahead
search: [1, 4]
replicates: 10
n: 150
p: 90
means: [[0, 1], [1, 0]]
variances: [[1], [1]]
own_protocols: {lookahead: {strategy: lookahead}, greedy: {strategy: greedy}, exhaustive: {strategy: exhaustive}}
protocols: [lookahead, greedy, exhaustive]
