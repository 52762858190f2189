#import "parts.typ": *

= Why numbers differ, and what the paper leaves open

== Starts <starts>
#passage("starts")
#exhibit("cause_starts")

#if has-jester [
  == The mixing-proportion terms <terms>
  #passage("terms")
  #exhibit("cause_icl")
  #exhibit("cause_choice")

  == Where the greedy search stops <stops>
  #passage("stops")
  #exhibit("cause_stops")

  == The agreement in Table 7 <optima>
  #passage("optima")
  #if "cause_optima" in data.exhibits { exhibit("cause_optima") }

  == Empty clusters and label switching
  #passage("empty")
  #exhibit("cause_empty")
]

== Cluster sizes in the simulations
#passage("sizes")
#exhibit("cause_sizes")

== The mean update
#passage("mean_update")
#exhibit("cause_mean_update")
