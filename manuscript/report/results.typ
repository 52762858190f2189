#import "parts.typ": *

= The paper's results

== Recovery: Simulations 1 and 2

Errors are summed absolute differences from the truth, after matching fitted clusters to true ones. Where a published
mean error is well above ours, as in #published("table1.mean_error") against #ours("table1.mean_error"), its standard
deviation is several times the mean. That is what one or two failed fits among many good ones would produce.

#for k in range(1, 5) { against-paper("table" + str(k)) }

The traces support the paper's burn-in. Of the single chains, #percent(single("burn_in_simulation1")) in Simulation 1 and
#percent(single("burn_in_simulation2")) in Simulation 2 reach their final log-likelihood within it. A chain that has
settled may still have settled in a poor optimum.

#exhibit("figure1")
#exhibit("figure2", note: [Sorted panels average neighbouring cells where there are more cells than pixels.])
#exhibit("figure3")
#exhibit("figure4")

== Choosing the size: Simulations 3 and 4

#against-paper("table5")
#against-paper("table6")

#if has-jester [
  == Jester

  As the paper says, #ours("complete_users") users rated all #ours("jokes") jokes. We drew our own #fact("sample_rows") of
  them. Because the greedy search does not stop reliably (@stops), Tables 7 and 8 and Figures 5 to 7 use the paper's sizes;
  @jester_models lists what our own searches chose.

  #captioned("jester_values", "table", [Jester: the values in the paper's prose. Our values come from our sample, and the verdicts from the spread over other samples. Stops are judged on single chains.], side-by-side("icl.", "icl_gain.", "parameter_wise_combined", "larger_combined", "stop."))
  #exhibit("jester_models")
  #two-crosstables("table7")
  #two-crosstables("table8")
  #captioned("jester_summaries", "table", [Tables 7 and 8 through summaries that ignore the clusters' names.], side-by-side("crosstable."))
  #exhibit("figure5")
  #exhibit("figure6")
  #exhibit("figure7")
  #exhibit("figure8")

  In Figure 8 the gain from a further row cluster beyond $G = 10$ is at most #percent(ours("levels_off")) of the gain before it, so
  the curves do flatten. They do not stop rising: the parameter-wise one climbs another #fact("late_gain_default") by
  $G = #fact("last_rows")$. Its largest fall from one $G$ to the next is #fact("dip_default"), against
  #fact("dip_single_chain") with single chains. That model leads at #percent(ours("often_ahead")) of the sizes
  above $G = 1$, but never by more than #ours("only_slightly")% of the criterion.
]
