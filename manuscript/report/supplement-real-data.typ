#import "parts.typ": *

#if "jester_families" in data.exhibits [
  = Do the other families predict real data better?

  #let held(name) = "jester.families." + name
  On our Jester sample (@jester_families),
  #checked(rising(0, fact(held("loglik.student_t.over.gaussian.mean")), fact(held("loglik.skew_t.over.gaussian.mean"))))[both t
    families describe held-out ratings better than the Gaussian]. The skew-t gains
  #fact-lead(held("loglik.skew_t.over.gaussian"), digits: 3) in log-likelihood per cell. Its root mean squared error (RMSE) changes by
  #fact-lead(held("rmse.skew_t.over.gaussian"), digits: 3), so
  #checked(rising(-0.05, fact(held("rmse.skew_t.over.gaussian.mean"))))[it predicts a rating’s distribution better, not its value].

  #let gain(size) = "jester.holdout." + size + ".loglik.parameter_wise.over.traditional"
  On all users, #checked(("5_2", "10_4").all(size => rising(fact(gain(size) + ".high"), 0.01)))[the second partition of the Gaussian
    model changes the held-out log-likelihood very little]. The difference per cell, parameter-wise less traditional, is
  #fact-lead(gain("5_2"), digits: 4) between the sizes $(5, 2, 2)$ and $(5, 2)$, and #fact-lead(gain("10_4"), digits: 4) between
  $(10, 4, 4)$ and $(10, 4)$.

  #exhibit("jester_families")

  #if has("bfi") and "bfi_families" in data.exhibits [
    In the personality questionnaire `bfi`, 2,800 people answer 25 items on six levels (@bfi_families). A separate partition for the
    precisions changes the best ICL-BIC at each number of row clusters by #fact-range("bfi.grid.lead"), so
    #checked(rising(0, fact("bfi.grid.lead.least")))[the criterion favours it]. With as many fits as the shared partition
    gets, and as many precision clusters as mode clusters, the change is #fact-range("bfi.grid.lead_with_equal_partitions"). But
    #checked(rising(fact("bfi.families.loglik.ordinal.over.gaussian.low"), 0))[we cannot show that the ordinal model predicts better
      than a Gaussian one] that is scored by the chance of rounding to the answer. At the size $(5, 5, 3)$, the difference in
    log-likelihood per answer, ordinal less Gaussian, is #fact-lead("bfi.families.loglik.ordinal.over.gaussian", digits: 3), and that in
    RMSE is #fact-lead("bfi.families.rmse.ordinal.over.gaussian", digits: 3).

    #exhibit("bfi_families")
  ]
]

#if has("counts") and "counts_dispersions" in data.exhibits [
  = Does a second partition pay for counts?

  #let counts(name) = fact("counts.comparison." + name)
  #let wins(name) = whole(counts(name + ".wins")) + " of " + whole(counts(name + ".count"))
  @counts_dispersions compares four separate dispersion clusters with dispersions that follow the rate clusters, on two collections of
  documents and one of single-cell expression. Each model has as many row clusters as the set has known classes. Up to 5% of the cells are held out,
  and both criteria come from the same fit, whose chain is cut to 60 sweeps.
  #checked(counts("icl_bic.no_dispersion.wins") == counts("icl_bic.no_dispersion.count"))[By ICL-BIC, the negative binomial is always
    better than the Poisson.] The separate partition beats the shared one by ICL-BIC in #wins("icl_bic.shared_dispersion")
  comparisons, and on held-out cells in #wins("loglik.shared_dispersion"). Each comparison rests on one split and one seed.

  #exhibit("counts_dispersions")
]
