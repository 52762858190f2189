#import "parts.typ": *

#let restart = (protocol: "restart")
#let levels(metric) = means("dependence", metric, method: "random_levels")
#let one = fixed.with(digits: 1)

= Where the claims stop holding

The paper tests its method only on data from its own model, with a clear signal. The first three studies of this section keep the
replication’s protocol, and their sizes were fixed before they were run. No verdict rests on them.

*Correlated columns.* The model takes the cells of a row to be independent once its cluster is known, which real columns seldom are.
We gave the noise of Simulation 4 a correlation between the columns of each mean cluster, kept every block’s mean and variance,
and let the greedy search go up to $(25, 7, 7)$ (@limits). There are three row clusters.
#checked(oversplits)[A correlation of 0.05 is enough to mislead ICL-BIC.] With 1,000 rows it then chooses
#one(correlated("chosen_rows", correlation: 0.05)) row clusters on average, against #one(correlated("chosen_rows", correlation: 0))
without correlation, and the ARI of its rows is #fixed(correlated("chosen_row_ari", correlation: 0.05)).
#checked(rising(0.9, correlated("row_ari", correlation: 0.05)))[The clusters are still there to be found]: at the true size the ARI is
#fixed(correlated("row_ari", correlation: 0.05)). With 100 rows the search chooses
#one(mean("dependence", "chosen_rows", ..restart, n: 100, correlation: 0.05)) row clusters at that correlation, and
#one(mean("dependence", "chosen_rows", ..restart, n: 100, correlation: 0.1)) at 0.1. The reason is that correlated columns move
together, so each row has a level of its own in each mean cluster. The model can describe those levels only by cutting true
clusters into slices.

To confirm this, we added the levels to the model, as $x_(i j) = mu_(z_i a_j) + u_(i a_j) + e_(i j)$ with Gaussian $u_i$ of any
covariance. We fitted it by EM from our default fit, gave it the true numbers of column clusters, and chose $G$ by BIC.
#checked(rising(2.5, least(levels("chosen_rows"))) and rising(most(levels("chosen_rows")), 3.5) and rising(0.9, least(levels("chosen_row_ari"))))[That mends the fault at every
  correlation], with #span(levels("chosen_rows"), show-one: one) row clusters on average and an ARI of #span(levels("chosen_row_ari")). It
was made for these data and is told more than the paper’s search is, so it explains the fault, and is no general remedy.

#exhibit("limits", placement: auto)

#let twins(name) = fact("jester.twins." + name)
#if twins("twin_stop_rows.count") != none [
  *What that means for Jester.* For #whole(twins("twin_stop_rows.count")) of our samples of users, we drew as many rows from one
  Gaussian with the sample’s means and covariances. These data have no clusters, yet
  #checked(rising(3, twins("twin_stop_rows.least")))[the greedy search finds many]: it stops at #fact-range("jester.twins.twin_stop_rows") row
  clusters, where on all #whole(fact("jester.resamples.count")) real samples it stops at #fact-range("jester.resamples.stop.restart.parameter_wise"). The real ratings are
  correlated within the fitted blocks too. The residuals of two jokes of one mean cluster have a mean correlation of
  #fixed(twins("parameter_wise_correlation.median"), digits: 3) at $(7, 3, 3)$ and of #fixed(twins("larger_correlation.median"), digits: 3) at $(17, 6, 4)$, as medians
  over the samples. So the number of row clusters that ICL-BIC chooses is no evidence that there are so many kinds of user. This does not
  show that there are none, since the real ratings differ from a Gaussian in other ways too, and it leaves the comparison of the two models as it was.
]

#let weak(signal) = tally("weak_signal", "right_size", ..restart, signal: signal)
*A weaker signal.* When the means and the log variances of Simulation 4 are drawn towards their averages,
#checked(rising(mean("weak_signal", "right_size", ..restart, signal: 0.5), 0.5, mean("weak_signal", "right_size", ..restart, signal: 1)))[the
  search soon misses the true size]. It finds it in #weak(1) data sets at the paper’s distances, in #weak(0.75) at three quarters of them, and in
#weak(0.5) at half, where it chooses #one(mean("weak_signal", "chosen_variances", ..restart, signal: 0.5)) variance clusters for three.

#if ("partitions", "wide", "robustness", "searches").all(name => name in data.all_sections) [
  *Further limits.* The supplement finds four more, with our default optimiser. With thousands of columns and a weak signal, ICL-BIC
  merges real clusters, and can prefer the traditional model where the parameter-wise one is true. Heavy tails make it choose a wrong
  size. The greedy search cannot find a checkerboard, in which splitting only the rows or only the columns gains nothing. And the
  second partition pays only when the mean and variance clusters cross; when they coincide, it finds the columns less well.
]
