#import "parts.typ": *
#show: layout.with("A replication of")

#let with-verdict(words) = data.claims.filter(row => row.verdict == words).len()

#pad(x: 1.2cm, y: 0.5em, text(size: 10pt)[
  *Abstract.* Gallaugher, Biernacki and McNicholas extend Gaussian co-clustering by partitioning the columns twice, once
  for the means and once for the variances. We implemented the method from its formulas, reran its four simulations, and
  repeated its analysis of the Jester ratings. The paper does not say how its sampler starts, or what it does when a
  cluster becomes empty. From the published failures of the method we infer one random start, begun again whenever a
  cluster empties. Under that protocol, and by rules that we revised after seeing results, #with-verdict("replicated") of the paper’s #data.claims.len() claims are replicated,
  #with-verdict("partly replicated") partly and #with-verdict("not replicated") not.
  #checked(replicated("recovery_1", "recovery_2", "greedy_search") and reproduced("table5.rows", "table5.means", "table5.variances"))[The
    tables of all four simulations are reproduced.]
  #if has-jester [
    #checked(not replicated("jester_criterion") and reproduced("icl.larger_without_proportions"))[The ICL-BIC values
      printed for Jester are matched only if the mixing-proportion terms are left out of the paper’s own formula.]
    #checked(not reproduced("stop.traditional_rows") and halt-explains)[Its traditional search stops too soon, at
      just the size that a search halted at seven row clusters would print.]
  ]
  #if has-limits [
    Beyond the paper’s own settings, #checked(oversplits)[a correlation of only 0.05 between columns makes its criterion choose
      too many row clusters].
  ]
])

= Introduction

Co-clustering partitions both the rows and the columns of a matrix, and gives all cells of a block one distribution. The
number of parameters then does not grow with the number of columns, which suits high-dimensional data. The price is that
columns in one cluster must share both their mean and their variance. #cite(<paper>, form: "prose") relax this at little
cost: in their _parameter-wise_ model, each column belongs to one cluster for its mean and to another for its variance.
They fit it by a stochastic EM algorithm, choose its size by an information criterion, and support it with four
simulations and one real data set.

This article asks whether those results can be obtained again from the paper alone. We used none of the authors’ code
and did not correspond with them. The paper’s eight tables and eight figures appear here under their own numbers, and our
additions under letters. A supplement holds the test of every single number, and studies that go beyond the paper. To check
our reading of the algorithm, see `src/pwcoclust/paper.py`, which has the whole method in plain NumPy and in the paper’s notation.

#include "article-method.typ"
#include "article-simulations.typ"
#if has-jester { include "article-jester.typ" }
#if has-limits { include "article-limits.typ" }
#include "article-conclusion.typ"

#bibliography("references.bib", title: "References")
