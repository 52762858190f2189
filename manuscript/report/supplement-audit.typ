#import "parts.typ": *

= The full audit

The tables of this section are `results/audit.csv`. Under each result stands its ID, which `make trace ID=...` follows back to the
seeds. The column “Compatible” holds the published values that the rule would pass, or the p-value of its exact test. A value is
_better_ if it fails on the favourable side, and a search is _capped_ if it reached the end of its range. The last two columns judge
our default, and a single chain that keeps one member in an emptied cluster, by the same rule. They get fewer
data sets, so where the replication too would look better on those, we call the comparison not checkable. No claim rests on the rows marked †.
Errors below $10^(-12)$ are rounding, and count as zero.

#let audit-table(name, caption, wanted) = {
  let rows = data.audit.filter(row => row.id.match(regex(wanted)) != none)
  let result(row) = {
    row.claim.replace("'", "’") + if row.kind != "result" { "\u{a0}†" } + if row.stored == "True" { " (stored)" }
    linebreak()
    text(fill: luma(80), size: 7.5pt, raw(row.id))
  }
  captioned(name, "table", caption, ruled(
    (("Result and ID", "Published", "Replicated", "Compatible", "Verdict", "Our default", "Single chain"),)
      + rows.map(row => (
        result(row),
        row.published,
        row.restart.replace(" (", "\n("),
        if row.restart_interval.len() > 20 { row.restart_interval.replace(" to ", "\nto ") } else { row.restart_interval },
        ..("restart_verdict", "default_verdict", "single_chain_verdict").map(column => verdict(row.at(column))),
      )),
    size: 8pt,
    gap: 3pt,
    air: 2.4pt,
    columns: (1fr,) + 6 * (auto,),
    words: (0, 4, 5, 6),
  ))
}

#audit-table("audit1", [Simulation 1: the paper’s Tables 1 and 2.], "^table[12]\.")
#audit-table("audit2", [Simulation 2: the paper’s Tables 3 and 4.], "^table[34]\.")
#audit-table("audit3", [The choice of size (the paper’s Tables 5 and 6), and its Figures 1 to 3.], "^(table[56]\.|right_size|burn_in|example)")
#audit-table("audit6", [The paper’s arithmetic, and the size of its data.], "^(parameters|complete_users|jokes|table8_)")
#audit-table("audit4", [Jester: ICL-BIC under three readings of its formula.], "^icl")
#audit-table(
  "audit5",
  [Jester: the partitions and the searches.],
  "^(row_ari|(parameter_wise|larger)_combined|crosstable|stop|\w+agree$|often_ahead)",
)

Three statements cannot be checked. That ICL-BIC begins to level off near ten row clusters (`levels_off`) would be true of any
rising concave curve. That the parameter-wise model leads “only very slightly” (`only_slightly`) has no scale. And the paper’s 24
hours on 25 cores (`search_time`) were spent by other code on other hardware.

= Which protocols fit the published results?

The article tells protocols apart by how often they fail, and @cause_starts counts that. The paper’s tables imply about one failure in 50 for
Simulations 1 and 2, from two to five for Simulation 3, and one or two in 25 for Simulation 4.
#if "protocols" in data.sections [
  #let other(k, protocol) = mean("simulation" + str(k) + "_multinomial", "poor", protocol: protocol)
  For Simulations 1 and 2, all six protocols that we tried get the same data sets, which are not those of the article. The weighted
  means, of which more below, are a variant of our default.
  #checked(rising(3 * calc.max(0.01, ..means("simulation2_multinomial", "poor", protocol: "restart")), other(2, "single_chain")))[Single
    chains fail far too often in Simulations 2 and 3, and mostly after a cluster has been kept from emptying.]
  #checked(rising(0.1, other(1, "kmeans_start")))[One quick start from k-means fails too often in Simulation 1.] A protocol that fails
  once in 50 gets through 100 data sets without a failure with a probability of 13%, so these counts cannot tell the other four apart.
]
Run on the data sets on which the replication fails in Simulations 1 and 2, our default recovers the partitions in
#whole(mended("mended", "simulation1", "simulation2")) of #whole(mended("count", "simulation1", "simulation2")).

#exhibit("cause_starts")

#if "protocols" in data.sections [
  #let other(metric, protocol) = mean("simulation2_multinomial", metric, protocol: protocol)
  The paper estimates a mean by the plain average of its cells, which does not maximise the likelihood when those cells have
  different variances. Weighting them changes the error of the means in Simulation 2 from
  #fixed(other("mean_error", "default"), digits: 3) to #fixed(other("mean_error", "weighted_means"), digits: 3), so
  #checked(rising(0.85 * other("mean_error", "default"), other("mean_error", "weighted_means")))[the choice matters little].
]

#if has-jester and "cause_optima" in data.exhibits [
  The agreement in the paper’s Table 7 varies even when the models are fitted well (@cause_optima). On our own sample, seeds
  give an ARI from #fixed(fact("jester.optima.ours.least")) to #fixed(fact("jester.optima.ours.most")), and the means of other
  samples run from #fixed(fact("jester.optima.samples.least")) to #fixed(fact("jester.optima.samples.most")).
  #exhibit("cause_optima")
]
