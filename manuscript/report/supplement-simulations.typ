#import "parts.typ": *

#let section(name, body) = if name in data.sections { body }

#section("partitions")[
  = When does the second partition pay?

  #let (crossed, one) = ("comparison_independent", "comparison_coinciding")
  #let over-traditional(setting, metric) = leads(setting, metric, method: "traditional")
  We draw 150 by 90 matrices with the parameters of Simulation 3. The mean and variance clusters either cross, as the
  parameter-wise model assumes, or coincide, as the traditional one does. The mean separation scales the block means about their
  average, and the variance contrast does the same to the log variances. The traditional model gets a column cluster for each true
  combined cluster (@partitions).

  #checked(rising(0, least(over-traditional(crossed, "column_ari"))))[When the partitions cross, the parameter-wise model finds
    the columns better], by #span(over-traditional(crossed, "column_ari")) in ARI, against #span(over-traditional(crossed, "row_ari"))
  for the rows. #checked(rising(most(over-traditional(one, "column_ari")), 0))[When they coincide, it finds them worse], since it
  must find one partition twice: its lead is then #span(over-traditional(one, "column_ari")).
  #checked(rising(0.75, least(means(crossed, "preferred"))) and rising(most(means(one, "preferred")), 0.25))[On matrices of
    this shape, ICL-BIC tells the two cases apart.] It prefers the parameter-wise model in
  #span(means(crossed, "preferred"), show-one: percent) of the data sets in the first case, and in
  #span(means(one, "preferred"), show-one: percent) in the second.#if "wide" in data.sections [ The next section shows that it can fail
    to do so on wide matrices.]

  #exhibit("partitions", width: 100%)
]

#section("wide")[
  = Do more columns help?

  #let (recovery, selection) = ("high_dimension", "high_dimension_selection")
  With 100 rows and a weak signal, #checked(rising(mean(recovery, "row_ari", p: 100), 0.5, 0.9, mean(recovery, "row_ari", p: 10000)) and rising(most(means(recovery, "column_ari")), 0.4))[more
    columns make the rows easy, but not the columns], each of which is still seen through the same 100 rows
  (@high_dimension_curves). The ARI of the rows spans #span(means(recovery, "row_ari")), and that of the columns
  #span(means(recovery, "column_ari")). k-means on each row’s mean and standard deviation is a close rival: the model’s lead over
  it is #span(leads(recovery, "row_ari", method: "kmeans_moments")).

  ICL-BIC pays for the uncertainty of every column label, which misleads it on wide matrices. The parameter-wise model is the true
  one here, yet #checked(rising(least(means(recovery, "preferred")), 0.5))[with both models at their true sizes, the criterion can
    prefer the wrong one]. The right panel shows that it prefers the true model in #tally(recovery, "preferred", p: 100) data sets
  at $p = 100$, but in #tally(recovery, "preferred", p: 3000) at $p = "3,000"$ and #tally(recovery, "preferred", p: 10000) at
  $p = "10,000"$. So comparing the two models by ICL-BIC is no safeguard when the columns are many and their signal is weak.

  For the same reason, ICL-BIC merges clusters that are real. On 100 by 3,000
  matrices at half the signal of Simulation 3,
  #checked(rising(mean(selection, "right_size", protocol: "icl", signal: 0.5), 0.5, mean(selection, "right_size", protocol: "marginal", signal: 0.5)))[the
    marginal criterion finds the true size where ICL-BIC does not]: in
  #tally(selection, "right_size", protocol: "marginal", signal: 0.5) data sets, against
  #tally(selection, "right_size", protocol: "icl", signal: 0.5). At a quarter of the signal, it does so in
  #tally(selection, "right_size", protocol: "marginal", signal: 0.25).

  #exhibit("high_dimension_curves", width: 100%)
]

#section("robustness")[
  = What if the data are not Gaussian, or not complete?

  #let (tails, skew, gaps) = ("robustness_tails", "robustness_skew", "robustness_missing")
  @robustness changes the noise of 150 by 90 matrices while keeping each block’s mean and variance.
  #checked(rising(mean(tails, "right_size", degrees_of_freedom: 3), 0.3, 0.6, least(means(tails, "right_size", method: "student_t"))))[Heavy
    tails make the Gaussian model choose a wrong size, and the Student-t model mends that.] At three degrees of freedom they
  choose the true size in #tally(tails, "right_size", degrees_of_freedom: 3) and
  #tally(tails, "right_size", method: "student_t", degrees_of_freedom: 3) data sets. The noise here is the Student-t’s own, which
  flatters it.

  Gamma noise belongs to neither model. At a skewness of 4,
  #checked(rising(mean(skew, "row_ari", skewness: 4) + 0.2, mean(skew, "row_ari", method: "skew_t", skewness: 4)))[the skew-t still
    finds the rows], with an ARI of #fixed(mean(skew, "row_ari", method: "skew_t", skewness: 4)) against
  #fixed(mean(skew, "row_ari", skewness: 4)), but
  #checked(rising(mean(skew, "right_size", method: "skew_t", skewness: 2), 0.3))[it does not find the true size]. Its location is
  the mode, and gamma columns that share a mean do not share a mode.

  With 40% of the cells missing at random, the greedy search still chooses the true size in
  #tally(gaps, "right_size", missing: 0.4) data sets, and with 60% in #tally(gaps, "right_size", missing: 0.6).
  #checked(rising(0.5, mean(gaps, "search_fell_short", missing: 0.6)))[There the search is at fault more than the criterion]: in
  #tally(gaps, "search_fell_short", missing: 0.6) data sets the true size scores higher than its choice.

  #exhibit("robustness")
]

#section("searches")[
  = Which search should one use?

  #let on-board(protocol) = mean("search_checkerboard", "right_size", protocol: protocol)
  #let score(protocol, signal) = mean("search_strategies", "chosen_icl_bic", protocol: protocol, signal: signal)
  On a checkerboard, splitting only the rows or only the columns gains nothing, so
  #checked(rising(on-board("greedy"), 0.2, 0.8, on-board("lookahead")))[the paper’s greedy search stops too soon] (@searches). Our
  _lookahead_ search also tries all sizes within two steps up and one step down before it stops.
  #checked((0.5, 1).all(signal => score("exhaustive", signal) != none and rising(score("exhaustive", signal) - 2, score("lookahead", signal))))[It
    comes within 2 of the exhaustive search’s ICL-BIC on average], with fewer fits. No search can mend the criterion, which chooses
  too few clusters when the signal is weak.

  #exhibit("searches")
]

#section("families")[
  = Does the idea carry over to other distributions?

  #let names = ("student_t", "skew_t", "ordinal")
  #let at-largest(family, metric) = mean(family + "_recovery", metric, method: family, n: 450)
  The paper suggests giving each parameter of a skew-t or an ordinal model its own partition. On 64 columns drawn from each family,
  with two clusters for each parameter,
  #checked(names.all(family => rising(0.95, at-largest(family, "row_ari")) and rising(0.95, at-largest(family, "column_ari"))))[all
    partitions are recovered given enough rows] (@families).
  #if "family_sizes" in data.sections [
    With 300 rows, the greedy search chooses every number of clusters rightly in
    #names.map(family => tally(family + "_selection", "right_size", method: family)).join(", ", last: " and ") data sets.
  ]
  These data come from the models themselves, so this checks the algorithms and says nothing about real data.

  #exhibit("families")
]

#if "dependence_selection" in data.exhibits [
  = Correlated columns in full

  @dependence_selection has the numbers behind the article’s figure on correlated columns, for which the paper’s model keeps the
  replication’s protocol. The noise of a cell is $sigma (sqrt(1 - rho) e_(i j) + sqrt(rho) u_(i a_j))$, with standard normal $e$ and $u$.
  The model with random levels is given the numbers of column clusters, and chooses only that of the rows.
  `config/simulations/dependence.py` has both the generator and that model.

  #exhibit("dependence_selection")
]
