#import "parts.typ": *

= Method

== The model and its sampler

Row $i$ of an $n times p$ matrix belongs to one of $G$ row clusters, $z_i$. Column $j$ belongs to one of $L^mu$ mean
clusters, $a_j$, and independently to one of $L^Sigma$ variance clusters, $b_j$. These labels have the proportions $pi$,
$rho^mu$ and $rho^Sigma$, and given the labels the cells are independent, with
$ x_(i j) tilde cal(N)(mu_(z_i a_j), sigma^2_(z_i b_j)). $
The _traditional_ model is the case $a_j = b_j$. We write sizes as $(G, L^mu, L^Sigma)$ and $(G, L)$. A pair $(a, b)$ that
holds at least one column is a _combined cluster_.

One sweep of the sampler draws $z$, $a$ and $b$ in turn from their conditional distributions, and then estimates the
parameters from the blocks. As in the paper, 20 sweeps are discarded, the parameters are averaged over 100 more, and 20
sweeps at those averages vote on the labels. Sizes are compared by a version of the integrated completed likelihood @icl,
in which higher is better:
$ "ICL-BIC" = underbrace(sum_i log pi_(z_i) + sum_j log rho^mu_(a_j) + sum_j log rho^Sigma_(b_j), "mixing-proportion terms")
  + log f(x | z, a, b) - "penalty", $
where the penalty is $1/2 [(G - 1) log n + (L^mu + L^Sigma - 2) log p + G (L^mu + L^Sigma) log n p]$. The _exhaustive_
search fits every size in a range. The _greedy_ search begins with one cluster of each kind, and adds the cluster that
raises ICL-BIC most until none raises it. Partitions are compared by the adjusted Rand index (ARI) of
#cite(<ari>, form: "prose"), which is 1 for equal partitions and about 0 for unrelated ones.

== The protocol

The paper leaves two choices open that decide its results: how a chain starts, and what happens when a draw leaves a
cluster without members, so that its parameters cannot be estimated. Our replication starts from random labels. It abandons a
chain as soon as a draw or the final vote leaves a cluster empty, and begins again from new random labels, at most 20 times. If
every try fails, a search skips those numbers of clusters. Before averaging, we undo any switch of labels, by renaming the
clusters of each sweep to agree with those at the end of the burn-in. Results of this protocol are called _replicated_.

*We inferred this protocol from the published numbers*, so its agreement with them is not an independent confirmation. It was
the sixth that we tried. The paper’s Tables 1 to 4 imply about one failed fit in 50, and its Table 5 two to five wrong choices in
50, so the supplement counts the failures of all six on the same data sets. A _single chain_, which keeps one member in a cluster
that would empty, fails too often, and so does one start from k-means. A limit of ten restarts differs from ours only where eleven
tries fail; the limit of 20 was fixed, on other seeds, before the runs reported here. The other two are the best of ten random
starts, and _our default_, an optimiser with several starts and split-merge moves that is the default of our software. They fail
seldom, but our counts are too small to rule them out. We chose the simplest protocol that fits.

== Two implementations

The results come from a compiled engine that departs from the formulas in two ways. It pauses the draw of the rows for up to 19
sweeps while every row prefers its cluster by at least 50 in log-likelihood. And it puts a floor under each variance, which is the
variance of any rounding of the data, or $10^(-k)$ of the whole matrix’s variance in a block of $k < 8$ cells. `paper.py` has
neither, and shares only the seeds with the engine.
#checked(rising(0, fact("checks.plain.all.count")) and fact("checks.plain.all.agree") == fact("checks.plain.all.count"))[The two give the
  same labels, and estimates and ICL-BIC that agree to nine digits], on #whole(fact("checks.plain.all.agree")) of the
#whole(fact("checks.plain.all.count")) data sets of Simulations 1, 2 and 4 on which the workflow runs both. They can differ where a block
shrinks to a few cells, as our tests show on small matrices with a weak signal.

== How a claim is judged

We list #data.claims.len() claims, each of which rests on one or more published results. All tests are two-sided, at the
#percent(data.alpha) level.

- *Means and standard deviations.* The paper reports both over 50 data sets, and a few failed fits drive them. We therefore fit
  #count("simulation1", "restart") data sets, and draw batches of 50 from these. A published mean or standard deviation is
  reproduced if it is typical of those batches. The limits are set so that the test’s level holds for all the numbers of a
  simulation together, and not for each one alone.
- *Counts of chosen sizes* must pass an exact test of the hypothesis that the paper’s counts and ours come from one
  distribution.
- *Jester values* must lie in the prediction interval from other random samples of users, since the paper’s sample is
  unknown.
- *Words* are tested for what they say and no more. Words that describe one printed result, such as the “almost perfect
  agreement” of Table 7, are judged by that result alone. Words that say how often something happens become a share, which must
  reach a threshold of ours: 0.9 if it is said to happen as a rule, and 0.5 if often.

A claim is _replicated_ if all its results are reproduced, _partly replicated_ if some are, and _not replicated_ if none
is. A result that is better than the published one does not count as reproduced. @claims gives the verdicts.

*We revised these rules after we had seen results.* We drew ten times as many data sets for Simulations 1 and 2, and stopped
asking that the paper’s one sample of users be typical, which it never claims. Both changes favour the paper. We also let the share
of right choices count in Simulations 3 and 4, which goes against it, added the claim on the gain at $(7, 3, 3)$, and took the
numbers of combined clusters out of the verdicts. Under our first rules (release 0.3, commit 876c9b3), 5 of 10 claims were replicated,
4 partly and 1 not. Since then we have raised Simulation 3 from 50 data sets to 200, a number fixed before that run, and changed no
rule. To be reproduced means only to be compatible with our results, and we say below
where that is a weak test.

#let reached(id) = {
  let count = fact("jester.resamples.reach." + (jester_rows: "rows", jester_columns: "means").at(id, default: ""))
  if count != none [ (#whole(count) of #whole(fact("jester.resamples.count")) reach it)]
}
#captioned("claims", "table", [The paper’s claims, with our verdict and the number of its results that we reproduce.], placement: auto, ruled(
  (("Claim", "In the paper", "Verdict", "Results"),)
    + data.claims.map(row => (
      [#row.claim.#if row.cause != "" [ #text(fill: luma(70))[_Why:_ #row.cause.replace("'", "’").]]#if row.caveat != "" [
          #text(fill: luma(70))[_Weak evidence:_ #row.caveat.replace("'", "’")#reached(row.id).]]],
      row.where.replace("Section", "Its Section"),
      verdict(row.verdict),
      row.reproduced + " of " + row.results,
    )),
  columns: (1fr, auto, auto, auto),
  words: (0, 1, 2),
  air: 3.2pt,
))
