#import "parts.typ": *

= Why numbers differ, and what the paper leaves open

#if has-jester [
  == The mixing-proportion terms <terms>

  *Measured.* From one sample of users to the next, ICL-BIC at (7, 3) has a standard deviation of #fact("sample_sd").
  The published value is #fact("gap") above our mean, and the other two are too high as well: the three distances are
  #fact("z") standard deviations (@cause_icl). A better optimiser is an unlikely reason, since on our sample the default protocol
  gives #ours("icl.traditional") and a single chain #single("icl.traditional"). With the mixing-proportion terms removed,
  the distances become #fact("z_without"). The cluster sizes in the published Table 8 imply a row term of
  #fact("table8_row_term"), about the size of the gap.

  *Inferred.* The published values were probably computed without these terms. The alternative is an unusual sample of
  users. That would raise all three values together, but the two gains between them, which vary far less between
  samples, also fit only once the terms are removed (@jester_values).

  *Consequence.* The terms grow with the number of clusters, so leaving them out favours larger models. @cause_choice shows
  what that does. On Jester both versions end near the upper edge of the grid, which says little. In Simulation 3 the
  true size is chosen in #cell("cause_choice", ("Simulation 3: true size chosen", "Default"), "As printed") data sets with
  the terms and #cell("cause_choice", ("Simulation 3: true size chosen", "Default"), "Without the terms") without. So we have
  no evidence that they were left out of the paper's simulations.

  #exhibit("cause_choice")
]

== Cluster sizes in the simulations

*Measured.* The paper reports proportion errors such as #published("table1.mean_proportion_error"), which is rounding
error. With sizes fixed at their expectations we get the same; with multinomial draws the median error of the row
proportions in Simulation 1 is #cell("cause_sizes", ("Simulation 1", "Multinomial"), "Δπ") (@cause_sizes).
*Inferred.* The paper fixed the sizes, or measured errors against the realised shares. We fix them. Either way, those
entries show that the partition was recovered, not how precisely proportions are estimated.

#exhibit("cause_sizes")

== Starts <starts>

*Measured.* @cause_starts counts failures. One random start fails in #cell("cause_starts", ("Single chain",), "Simulation 2")
data sets of Simulation 2, and one k-means start in #cell("cause_starts", ("One k-means start",), "Simulation 1") of
Simulation 1, so neither kind is safe alone. In Simulation 3, single chains choose a wrong size in #cell("cause_starts", ("Single chain",), "Simulation 3"): a larger model
wins when the true one is badly fitted. In Simulation 1 single chains fail in only
#cell("cause_starts", ("Single chain",), "Simulation 1"), but the last row shows how many had a cluster about to empty, so
that rate depends on our rule for empty clusters. *Inferred.* In Simulations 2 and 3 the paper's results lie between
our single chains and our default, so its starts were probably better than random, and a few of its fits failed.

#exhibit("cause_starts")

#if has-jester [
  == Where the greedy search stops <stops>

  *Measured.* The search ends at the first step where no larger model scores higher. Over #fact("seeds") seeds on one
  sample, single chains stop at #fact("stops_traditional_single_chain") row clusters for the traditional model and
  #fact("stops_parameter_wise_single_chain") for the parameter-wise one (@cause_stops). Over other samples they stop at
  #fact("stops_traditional_samples") and #fact("stops_parameter_wise_samples"). The default protocol stops at
  #fact("stops_traditional_default") and #fact("stops_parameter_wise_default"), where #fact("last_rows") is the most allowed.
  *Inferred.* A stop marks the point where the optimiser's noise exceeds the gain from one more cluster. The published
  #published("stop.traditional_rows") is early even for our single chains, which suggests noisier fits than ours. The
  contrast with the #published("stop.parameter_wise_rows") row clusters of the parameter-wise model is thus no evidence of a
  difference between the models; in Figure 8 both criteria still rise at both sizes.

  #exhibit("cause_stops")

  == Empty clusters, label switching and small variances

  *Measured.* The paper mentions none of these, yet a draw would have emptied a cluster in
  #cell("cause_empty", ("Parameter-wise", "Single chain"), "A draw emptied a cluster") single chains of the parameter-wise
  grid, where its formulas then divide by zero (@cause_empty). We keep one member in such a cluster, undo label switches
  while averaging, and put a floor under the variances. *Inferred.* The authors' code must have had some rule for empty
  clusters, and single-chain results depend on which.

  #exhibit("cause_empty")
]

== The mean update

*Measured.* The paper estimates a block mean by a plain average. When variances differ within a mean cluster, the
likelihood is maximised by weighting each cell with one over its variance. Doing so changes the mean error in Simulation 1
from #cell("cause_mean_update", ("Simulation 1", "Δμ"), "Paper") to #cell("cause_mean_update", ("Simulation 1", "Δμ"), "Weighted")
(@cause_mean_update). *Inferred.* The printed update is not the maximiser, but the cost is small, and we keep it as our default.

#exhibit("cause_mean_update")

== Which conclusions stand

The sampler recovers parameters and partitions, and ICL-BIC with either search finds the true size, provided that the
chains are started well.
#if has-jester [
  On Jester the parameter-wise model is slightly ahead of the traditional one, the two find similar row clusters, and the
  variance clusters carry structure that the traditional column clusters do not. Mean clusters resemble the traditional
  ones, with an ARI of #fact("mean_ari_span") depending on the sample, so “almost identical” describes the paper's sample and
  not the method. The printed ICL-BIC values and the chosen sizes should not be relied on.
]
