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
  "icl.larger": "ICL-BIC at (17, 6, 4)",
  "icl.larger_without_proportions": [#h(1em) without the proportion terms],
  "parameter_wise_combined": "Combined clusters at (7, 3, 3)",
  "larger_combined": "Combined clusters at (17, 6, 4)",
  "crosstable.mean_ari": "ARI of mean clusters with traditional column clusters",
  "crosstable.variance_ari": "ARI of variance clusters with traditional column clusters",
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
    searches ran on our main sample alone. “At least” says that a search reached the end of the paper’s range. The verdict is the replication’s.],
  ruled(
    (("", "Published", "Replicated", "Our default", "Verdict"),)
      + shown.pairs().map(((id, title)) => (
        title,
        ..("published", "restart", "replicated").map(column => audit(id).at(column)),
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
@table7 and @table8 cross-tabulate their partitions on our main sample. We judge both tables by the same two rules. First, the
ARI that the published table implies must lie in the prediction interval from our samples. Second, where the paper says that two
partitions agree, their median ARI over our samples must be at least 0.8.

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

#checked(reproduced("row_ari", "crosstable.mean_ari", "crosstable.variance_ari"))[Both published tables meet the first rule],
but #checked(not reproduced("rows_agree") and not reproduced("means_agree"))[they show closer agreement than is typical].
The median ARI over samples is #fixed(samples("mean_ari.median")) for the mean clusters and #fixed(samples("row_ari.median"))
for the rows, and it reaches 0.8 in #percent(samples("mean_ari.share_close")) and #percent(samples("row_ari.share_close")) of the
samples. On our main sample it is #fixed(fact("jester.fits.restart.mean_ari")) and #fixed(fact("jester.fits.restart.row_ari")). The
ratings form a continuum, which many partitions cut almost equally well, and each start finds another.
#checked(reproduced("variances_disagree"))[That the variance clusters differ from the traditional ones does hold], with a median
ARI of #fixed(samples("variance_ari.median")).

#exhibit("figure5", placement: auto)
#exhibit("figure6", placement: auto)

== The searches

The replication’s greedy search stops at #fact-range(stop("restart", "parameter_wise")) row clusters for the parameter-wise
model, which #checked(reproduced("stop.parameter_wise_rows", "stop.parameter_wise_means", "stop.parameter_wise_variances"))[agrees
  with the published $(17, 6, 4)$] (@figure7). For the traditional model it stops at #fact-range(stop("restart", "traditional")),
so #checked(not reproduced("stop.traditional_rows"))[the published 7 is too few]. These stops say more about the optimiser than
about the data: a search ends when its next fits happen to be poor, and
#checked(audit("stop.parameter_wise_rows").replicated.starts-with("at least"))[our default goes on to the end of the range]. The
paper’s contrast between 7 and 17 row clusters should therefore not be read as a difference between the models.

@figure8 shows the exhaustive search. #checked(replicated("jester_lead"))[The parameter-wise model is usually ahead, as the paper
  says]: at #whole(fact("jester.grid.lead.ahead")) of the #whole(fact("jester.grid.lead.count")) numbers of row clusters above one,
by a median of #whole(fact("jester.grid.lead.median")). Each of its points is the best of seven times as many fits as the
traditional model’s, which favours it. Every try failed at #percent(fact("jester.grid.failed.parameter_wise")) of the parameter-wise sizes and at
#percent(fact("jester.grid.failed.traditional")) of the traditional ones, which makes the curves noisier at large $G$.

#exhibit("figure7", placement: auto, note: if fact("jester.fits.restart.larger_icl") == none [Every try of the replication failed, so this is our default’s fit.])
#exhibit("figure8", placement: auto)
