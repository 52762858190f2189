#import "parts.typ": *

#let samples(name) = fact("jester.resamples." + name)
#let stop(protocol, model) = "jester.resamples.stop." + protocol + "." + model

= The Jester ratings

The paper analyses 2,000 users, drawn at random from the #audited("complete_users") who rated all 100 jokes of the Jester
data @jester. It does not say which. We drew one main sample for the tables and figures, and #whole(samples("count")) further
ones to learn how much each published value could vary. @jester_values compares the values. At the size $(17, 6, 4)$ every
try failed in #whole(samples("count") - samples("larger_icl.count")) of these samples, which are left out of the results at that size.

#let shown = (
  "icl.traditional": "ICL-BIC at (7, 3)",
  "icl.traditional_without_proportions": [#h(1em) without the proportion terms],
  "icl.parameter_wise": "ICL-BIC at (7, 3, 3)",
  "icl.parameter_wise_without_proportions": [#h(1em) without the proportion terms],
  "icl_gain.parameter_wise": "Gain from (7, 3) to (7, 3, 3)",
  "icl.larger": "ICL-BIC at (17, 6, 4)",
  "icl.larger_without_proportions": [#h(1em) without the proportion terms],
  "parameter_wise_combined": "Combined clusters at (7, 3, 3)",
  "larger_combined": "Combined clusters at (17, 6, 4)",
  "crosstable.mean_ari": "ARI of traditional and mean clusters",
  "crosstable.variance_ari": "ARI of traditional and variance clusters",
  "row_ari": "ARI between the two models’ row clusters",
  "stop.traditional_rows": "Traditional greedy search: row clusters",
  "stop.traditional_columns": [#h(1em) column clusters],
  "stop.parameter_wise_rows": "Parameter-wise greedy search: row clusters",
  "stop.parameter_wise_means": [#h(1em) mean clusters],
  "stop.parameter_wise_variances": [#h(1em) variance clusters],
)
#captioned(
  "jester_values",
  "table",
  [Jester: the published values, and our means over samples of users. Our default was fitted to fewer samples, and its
    searches ran on our main sample alone. A search is _capped_ if it reached the end of the paper’s range, and might have gone further.
    The verdict is the replication’s. No claim rests on the combined clusters, or on the values without the proportion terms.],
  ruled(
    (("", "Published", "Replicated", "Our default", "Verdict"),)
      + shown.pairs().map(((id, title)) => (
        title,
        ..("published", "restart", "default").map(column => audit(id).at(column)),
        verdict(audit(id).restart_verdict),
      )),
    words: (0, 4),
    gap: 6pt,
  ),
)

== The criterion

#checked(claim("jester_criterion") != none and claim("jester_criterion").verdict == "not replicated")[None of the three
  published ICL-BIC values follows from the printed formula.] Each is higher than ours by about the size of the
mixing-proportion terms, and #checked(reproduced(..("traditional", "parameter_wise", "larger").map(role => "icl." + role + "_without_proportions")))[all
  three are reproduced once those terms are left out] (@cause_icl). An unusual sample of users would shift the three values
alike, so their differences are the sharper test. From $(7, 3, 3)$ to $(17, 6, 4)$ the paper gains
#audited("icl_gain.larger", column: "published"). We gain #audited("icl_gain.larger") with the terms and
#audited("icl_gain.larger_without_proportions") without them, so
#checked(reproduced("icl_gain.larger_without_proportions") and not reproduced("icl_gain.larger"))[the sample is not the cause].

#exhibit("cause_icl")

== The two models at equal sizes

Like the paper, we fit the traditional model at $(7, 3)$ and the parameter-wise model at $(7, 3, 3)$ (@figure5, @figure6).
#checked(replicated("jester_gain"))[The paper’s gain in ICL-BIC of #audited("icl_gain.parameter_wise", column: "published") is
  reproduced.] Ours averages #audited("icl_gain.parameter_wise"), and is positive on #whole(samples("ahead")) of the
#whole(samples("count")) samples. The test is weak, since any gain from
#audited("icl_gain.parameter_wise", column: "restart_interval") would pass. @table7 and @table8 cross-tabulate the two models’
partitions on our main sample, and we judge each by the ARI that it implies.

#by-source(
  "table7",
  heading: title => title.replace(regex("^(\w)[\w.-]* ?"), found => found.captures.first()),
  gap: 3.5pt,
  note: [T, M and V are the traditional, mean and variance clusters. Ours are renumbered to match the published table.],
)
#by-source(
  "table8",
  heading: title => title.replace(regex("^(\w)[\w.-]* ?"), found => found.captures.first()),
  size: 7.5pt,
  gap: 2.9pt,
  note: [P and T are the two models’ clusters. Ours are renumbered to match the published table.],
)

#checked(replicated("jester_rows", "jester_columns"))[Both published tables are reproduced], though here too the tests are weak:
any ARI from #audited("crosstable.mean_ari", column: "restart_interval") would pass for the mean clusters, from
#audited("crosstable.variance_ari", column: "restart_interval") for the variance clusters, and from
#audited("row_ari", column: "restart_interval") for the rows.
#checked(rising(samples("mean_ari.median"), 0.8) and rising(samples("row_ari.median"), 0.8))[The paper’s sample shows closer
  agreement than is typical.] The median ARI over our samples is #fixed(samples("mean_ari.median")) for the mean clusters and
#fixed(samples("row_ari.median")) for the rows, and only #whole(samples("reach.both")) of our #whole(samples("count")) samples reach#if samples("reach.both") == 1 [es] both
published values. On our main sample it is #fixed(fact("jester.fits.restart.mean_ari")) and
#fixed(fact("jester.fits.restart.row_ari")). Many partitions of the ratings fit almost equally well, and each
start finds another. #checked(rising(samples("variance_ari.median"), 0.5))[That the variance clusters differ from the traditional
  ones is typical], with a median ARI of #fixed(samples("variance_ari.median")).

#exhibit("figure5", placement: auto)
#exhibit("figure6", placement: auto)

== The searches

The replication’s greedy search stops at #fact-range(stop("restart", "parameter_wise")) row clusters for the parameter-wise
model, which #checked(reproduced("stop.parameter_wise_rows", "stop.parameter_wise_means", "stop.parameter_wise_variances"))[agrees
  with the published $(17, 6, 4)$] (@figure7). For the traditional model it stops at #fact-range(stop("restart", "traditional")),
so #checked(not reproduced("stop.traditional_rows"))[the published 7 is too few].

#checked(halt-explains)[Yet the traditional search nearly always passes through exactly $(7, 3)$] (@cause_stops). Had it halted as soon
as either number reached seven, it would have printed that size on #whole(samples("at_published_stop.halted")) of our
#whole(samples("count")) samples. Left to run, it ends there on #whole(samples("at_published_stop.unhalted")) of them. Seven is the paper’s
cap for the column clusters, and its search goes on “until a maximum threshold is reached”. So that cap may have been applied to
the rows. This is only a hypothesis, since the paper says that its row clusters ranged to 25.

#exhibit("cause_stops", placement: auto)

In any case, these stops say more about the optimiser than about the data: a search ends when its next fits happen to be poor, and
#checked(rising(20, audited-number("stop.parameter_wise_rows", column: "default")))[our default goes on much further]. The
paper’s contrast between 7 and 17 row clusters should not be read as a difference between the models.

#let grid-fact(name) = fact("jester.grid." + name)
#let with-variances(counts, key) = counts.map(k => grid-fact("lead_with_variances." + str(k) + "." + key)).filter(k => k != none)
@figure8 shows the exhaustive search on our main sample. #checked(replicated("jester_lead"))[The parameter-wise model is often
  ahead, as the paper says]: at #whole(grid-fact("lead.ahead")) of the #whole(grid-fact("lead.count")) numbers of row clusters above
one, by a median of #whole(grid-fact("lead.median")). But each of its points is the best of seven times as many fits, and
#checked(rising(most(with-variances(range(1, 8), "median")), grid-fact("lead.median")))[with equal numbers of fits the lead shrinks].
With the number of variance clusters fixed at 3, 4 or 5, the model is ahead at
#span(with-variances((3, 4, 5), "ahead"), show-one: whole) numbers of row clusters, by medians of
#span(with-variances((3, 4, 5), "median"), show-one: whole).
#checked(rising(most(with-variances((1, 2, 6, 7), "median")), 0))[At any other fixed number it is mostly behind], and with
$L^mu = L^Sigma$ it is ahead at #whole(grid-fact("lead_with_equal_partitions.ahead")). Every try failed at
#percent(grid-fact("failed.parameter_wise")) of the parameter-wise sizes and at #percent(grid-fact("failed.traditional")) of the
traditional ones, which handicaps the larger parameter-wise models and makes the curves noisier at large $G$.

The paper’s own values seem to lack the proportion terms. Without them the parameter-wise model is ahead at
#whole(grid-fact("lead_without_proportions.ahead")) of the #whole(grid-fact("lead_without_proportions.count")) numbers of row clusters, and with
$L^mu = L^Sigma$ at #whole(grid-fact("equal_lead_without_proportions.ahead")). The paper sees its curves level off near
$G = 10$. #checked(rising(0.8, grid-fact("plateau.share")) and rising(100, grid-fact("plateau.later_gain")))[Ours bend there, but do not stop rising]:
the traditional curve has made #percent(grid-fact("plateau.share")) of its rise by then, and gains #whole(grid-fact("plateau.later_gain")) more.

#exhibit("figure7", placement: auto, note: if fact("jester.fits.restart.larger_icl") == none [Every try of the replication failed, so this is our default’s fit.])
#exhibit("figure8", placement: auto)
