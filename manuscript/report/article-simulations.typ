#import "parts.typ": *

#let restart = (protocol: "restart")
#let burnt-in(setting) = {
  let share = audited("burn_in_" + setting)
  if share.match(regex("^[\d.]+$")) == none { "?" } else { percent(float(share), digits: 1) }
}

#let passing(table) = span(
  ("rows", "means", "variances").map(name => audited-number(table + "." + name, column: "restart_unnoticed")).filter(k => k != none),
  show-one: whole,
)

= The simulations

== Recovery of parameters and partitions

Simulation 1 has 1,000 rows, 100 columns and well separated blocks. Simulation 2 has 200 rows, 500 columns and blocks that
overlap far more. Both are fitted at their true size. An error is a sum of absolute differences from the truth, taken after
matching the fitted clusters to the true ones. The replication covers #count("simulation1", "restart") data sets of each.

#exhibit("table1")
#exhibit("table2")

#checked(replicated("recovery_1"))[Simulation 1 is replicated, in its standard deviations as well as its means]
(@table1, @table2). A published error of the means of
#audited("table1.mean_error", column: "published") with a standard deviation of
#audited("table1.mean_error_sd", column: "published") cannot come from sampling noise, since errors are positive. It is what
one failed fit among 50 good ones produces. The replication needs a restart in
#percent(mean("simulation1", "restarted", ..restart)) of the data sets, and still fails (with an ARI below 0.85, or
with no fit) in #failures("simulation1"). #checked(rising(0, mended("count", "simulation1")) and mended("mended", "simulation1") == mended("count", "simulation1"))[The
  published errors thus mostly measure the sampler, and not the model]: run on those same data sets, our default recovers the partitions in
#whole(mended("mended", "simulation1")) of them.

#exhibit("table3")
#exhibit("table4")

#let missed(name) = fact("simulation2.replicates.failed.in_means." + name)
// One outlier among 50 values lies the root of 50 standard deviations from the others.
#let implied(id) = calc.sqrt(50) * audited-number(id + "_sd", column: "published")
#let chance-in-batch = 1 - calc.pow(1 - missed("count") / fact("simulation2.replicates.failed.of"), 50)

#checked(replicated("recovery_2"))[Simulation 2 is replicated too] (@table3, @table4). The paper’s row partitions are always
right, and its standard deviations point to one fit that missed a mean cluster. That fit would have had errors of about
#fixed(implied("table3.mean_error"), digits: 1) in the means and #fixed(implied("table3.mean_proportion_error")) in their
proportions. The replication fails in #failures("simulation2") data sets, mostly by missing a row cluster, but
#checked(rising(0, missed("count")))[it makes the paper’s kind of failure as well], in #whole(missed("count")) of them. These have median errors of
#fixed(missed("mean_error"), digits: 1) and #fixed(missed("mean_proportion_error")). A batch of 50 holds such a fit with a
probability of #percent(chance-in-batch), so the published batch is somewhat unusual, and a test needs thousands of data sets to
see it at all. Our default mends #whole(mended("mended", "simulation2")) of the #whole(mended("count", "simulation2")) failures.

Because single failures decide these tables, their test is weak. For the average $Delta mu$ of @table3, any published
value from #audited("table3.mean_error", column: "restart_interval") would have passed.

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
has 100 rows, 200 columns and the true size $(3, 4, 3)$, and is searched greedily. @table5 shows the first 50 of our #count("simulation3", "restart") data sets beside the paper’s 50, and the test uses all. For
Simulation 4 we draw as many as the paper did.
#checked(reproduced(..("table5", "table6").map(table => ("rows", "means", "variances").map(name => table + "." + name)).flatten()))[The
  counts of both are reproduced] (@table5, @table6). The published counts are small, so that says little: the rows of @table5 would still pass
with #passing("table5") wrong choices of ours in #count("simulation3", "restart"), and those of @table6 with #passing("table6") in
#count("simulation4", "restart").

#by-source("table5", gap: 7pt, shared-first: true)
#by-source("table6", gap: 7pt, shared-first: true)

#let right = rows-of("simulation3/summary", "right_size", ..restart).at(0, default: (low: none, high: none))
The paper says that the right model is chosen for “the vast majority” of the data sets. The replication chooses all three numbers
rightly in #tally("simulation3", "right_size", ..restart), with a 95% interval of #percent(right.low) to #percent(right.high).
#if reproduced("right_size") [That meets our threshold of 90%.] else [That falls short of our threshold of 90%, so this claim is only partly replicated.]
#if rising(right.low, 0.9, right.high) [The interval holds the threshold, so other seeds could give the other verdict.]
#checked(replicated("greedy_search"))[The greedy search meets the same threshold], with #tally("simulation4", "right_size", ..restart).

#let wrong(key) = mended(key, "simulation3")
#checked(rising(0.9 * wrong("count"), wrong("beats_choice")))[The wrong choices of Simulation 3 come from the sampler, and not from the
  criterion.] In #whole(wrong("was_poor")) of the #whole(wrong("count")), the chain at the true size had failed, and in
#whole(wrong("beats_choice")) our default’s fit at the true size has a higher ICL-BIC than the size that was chosen. A single chain
chooses rightly in only #tally("simulation3", "right_size", protocol: "single_chain") data sets, on which the replication is wrong in
#whole(failures-beside("simulation3", "single_chain")).
#checked(rising(mean("simulation3", "right_size", protocol: "single_chain"), mean("simulation3", "right_size", ..restart) - 0.1))[So
  a random start is enough only if a chain is given up when a cluster empties.] A cluster seldom grows back from one member.
