#import "parts.typ": *

= The paper's results

== Recovery: Simulations 1 and 2

Errors are summed absolute differences from the truth, after matching fitted clusters to true ones. In each table,
“Accepts” holds the published values that our result is compatible with.

#for k in range(1, 5) { against-paper("table" + str(k)) }

#captioned("figure_claims", "table", [What the paper says of Figures 1 to 3. Only a cold chain can test the burn-in, and one that has settled may have settled in a poor optimum.], side-by-side("burn_in", "example_ari"))

#exhibit("figure1")
#exhibit("figure2", note: [Sorted panels average neighbouring cells where there are more cells than pixels.])
#exhibit("figure3")
#exhibit("figure4")

== Choosing the size: Simulations 3 and 4

#against-paper("table5")
#against-paper("table6")

#if has-jester [
  == Jester

  The paper's sample of users is unknown, so we drew our own. Because the greedy search does not stop reliably (@stops),
  Tables 7 and 8 and Figures 5 to 7 use the paper's sizes; @jester_models lists what our own searches chose.

  #captioned("jester_values", "table", [Jester: what the paper states. † Evidence, which is not counted.], side-by-side("complete_users", "icl.", "icl_gain.", "parameter_wise_combined", "larger_combined", "stop.", "row_ari", "means_agree", "variances_disagree", "crosstable.", "often_ahead"))
  #exhibit("jester_models")
  #two-crosstables("table7")
  #two-crosstables("table8")
  #exhibit("figure5")
  #exhibit("figure6")
  #exhibit("figure7")
  #exhibit("figure8")

  #passage("curves")
]
