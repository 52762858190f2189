#import "parts.typ": *

#let restart = (protocol: "restart")
#let burnt-in(setting) = {
  let share = audited("burn_in_" + setting)
  if share.match(regex("^[\d.]+$")) == none { "?" } else { percent(float(share), digits: 1) }
}

= The simulations

== Recovery of parameters and partitions

Simulation 1 has 1,000 rows, 100 columns and well separated blocks. Simulation 2 has 200 rows, 500 columns and blocks that
overlap far more. Both are fitted at their true size. An error is a sum of absolute differences from the truth, taken after
matching the fitted clusters to the true ones. The replication covers #count("simulation1", "restart") data sets of each,
and our default the first #count("simulation1", "default") of them.

#exhibit("table1")
#exhibit("table2")

#checked(replicated("recovery_1"))[Simulation 1 is replicated, in its standard deviations as well as its means]
(@table1, @table2). Those standard deviations are the clue to the protocol. A published error of the means of
#audited("table1.mean_error", column: "published") with a standard deviation of
#audited("table1.mean_error_sd", column: "published") cannot come from sampling noise, since errors are positive. It is what
one failed fit among 50 good ones produces. The replication needs a restart in
#percent(mean("simulation1", "restarted", ..restart)) of the data sets, and still ends with a wrong partition (an ARI below
0.85) in #tally("simulation1", "poor", ..restart). Our default does so in #tally("simulation1", "poor").
#checked(rising(mean("simulation1", "mean_error"), 0.07))[The published errors thus mostly measure the optimiser, and
  understate how well the model’s parameters can be estimated.]

#exhibit("table3")
#exhibit("table4")

In Simulation 2 (@table3, @table4) the replication fails about as rarely, in #tally("simulation2", "poor", ..restart) data
sets, but #checked(not reproduced("table3.mean_proportion_error_sd") and rising(0, fact("simulation2.replicates.failed.in_rows")))[not
  in the same way]. The paper’s row partitions are always right, while the large standard deviation of its error in the
mean-cluster proportions points to one fit that missed a true mean cluster. Of our #whole(fact("simulation2.replicates.failed.count")) failures,
#whole(fact("simulation2.replicates.failed.in_rows")) miss a row cluster, and our largest error in the mean-cluster proportions is
#fixed(fact("simulation2.replicates.failed.mean_proportion_error")), where the published standard deviation implies about 0.6. The
authors may have met a rare event, or their start may differ from ours in a detail that we have not found.

@figure1 and @figure3 follow the replication’s chain on the first data set, and @figure2 and @figure4 show its result.
#checked(replicated("burn_in"))[A burn-in of 20 sweeps is enough.] We count a chain as burnt in only if its log-likelihood
has reached its final level by then and it has found the true partitions, since a chain that is stuck also looks stable. This
holds for #burnt-in("simulation1") of the data sets in Simulation 1, and for #burnt-in("simulation2") in Simulation 2.

#exhibit("figure1", placement: auto)
#exhibit("figure2", placement: auto, note: [Sorted panels average neighbouring cells where there are more cells than pixels.])
#exhibit("figure3", placement: auto)
#exhibit("figure4", placement: auto)

== Choosing the numbers of clusters

Simulation 3 has 2,000 rows, 500 columns and the true size $(3, 3, 3)$, and every size from 2 to 4 is fitted. Simulation 4
has 100 rows, 200 columns and the true size $(3, 4, 3)$, and is searched greedily. For each we draw as many data sets
as the paper did. #checked(replicated("exhaustive_search", "greedy_search"))[The counts of both are replicated] (@table5, @table6).

#by-source("table5", gap: 7pt, shared-first: true)
#by-source("table6", gap: 7pt, shared-first: true)

Simulation 3 is the experiment that tells protocols apart. The replication chooses all three numbers rightly in
#tally("simulation3", "right_size", ..restart) data sets, and our default in #tally("simulation3", "right_size"). A single
chain that keeps one member in an emptied cluster does so in only
#tally("simulation3", "right_size", protocol: "single_chain").
#checked(rising(mean("simulation3", "right_size", protocol: "single_chain"), mean("simulation3", "right_size", ..restart) - 0.1))[So
  the published results need no clever start, but they do need a chain to be given up when a cluster empties.] A cluster
seldom grows back from one member, so the true size is fitted poorly, and a larger one wins the search.
