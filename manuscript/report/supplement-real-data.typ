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
  On all users, the parameter-wise Gaussian model leads the traditional one of equal size by
  #fact-lead("jester.holdout.loglik.parameter_wise.over.traditional", digits: 4) per cell.

  #exhibit("jester_families")

  #if has("bfi") and "bfi_families" in data.exhibits [
    In the personality questionnaire `bfi`, 2,800 people answer 25 items on six levels (@bfi_families). A separate partition for the
    precisions changes the best ICL-BIC at each number of row clusters by #fact-range("bfi.grid.lead"), so
    #checked(rising(0, fact("bfi.grid.lead.least")))[the criterion favours it]. But
    #checked(rising(fact("bfi.families.loglik.ordinal.over.gaussian.mean"), 0.02))[the ordinal model predicts hardly better than a
      Gaussian one] that is scored by the chance of rounding to the answer: it leads by
    #fact-lead("bfi.families.loglik.ordinal.over.gaussian", digits: 3) per answer, and its RMSE is higher by
    #fact-lead("bfi.families.rmse.ordinal.over.gaussian", digits: 3).

    #exhibit("bfi_families")
  ]
]

#if has("cancer") [
  = Does the model find diagnoses in expression data?

  #let cancer(name) = fact("cancer.comparison." + name)
  Our recipe for gene expression removes the genes’ levels and the samples’ effects, and clusters the samples from Ward’s partition
  with many mean clusters and one variance cluster. We chose it on #whole(cancer("chosen.count")) cancer data sets, and then ran it on
  #whole(cancer("held_out.count")) others (@cancer_methods). All methods but the unaided recipe are given the number of diagnoses,
  and the baselines get the same prepared matrix.

  #checked(rising(cancer("held_out.lead.kmeans.low"), 0) and rising(cancer("lead.kmeans.low"), 0, cancer("lead.kmeans.high")))[The
    recipe is no better than k-means.] It has a mean ARI of #fixed(cancer("chosen.ari.recipe")) against
  #fixed(cancer("chosen.ari.kmeans")) where it was chosen, but #fixed(cancer("held_out.ari.recipe")) against
  #fixed(cancer("held_out.ari.kmeans")) on the held-out sets. Over all sets its lead is #fact-lead("cancer.comparison.lead.kmeans").
  #checked(rising(cancer("ari.paper_raw"), cancer("ari.recipe")))[It does improve on the paper’s method applied to the raw matrix],
  though not through the second partition, which it does not use for the samples. On held-out cells,
  #checked(rising(0, cancer("lead.neighbours.low")))[ten nearest neighbours impute better], by
  #fact-lead("cancer.comparison.lead.neighbours", digits: 3) in RMSE.
  #if has("lymphoma") [
    On another preparation of one of these studies, with 62 lymphoma samples and 4,026 genes, the paper’s method as it stands has an
    ARI of #fixed(fact("lymphoma.classes.ari.parameter_wise")), Ward’s method #fixed(fact("lymphoma.classes.ari.ward")) and k-means
    #fixed(fact("lymphoma.classes.ari.kmeans")).
  ]

  #exhibit("cancer_methods")
]

#if has("counts") [
  = What do the count models add?

  #let counts(name) = fact("counts.comparison." + name)
  @counts_sets compares the row clusters with known classes on five collections of documents and one of cells. The Poisson model
  has the number of classes $G$, and the larger of 30 and $3G$ column clusters. It starts from latent semantic analysis (LSA):
  k-means on the leading singular vectors of the tf-idf weights. Both are averaged over three seeds, and k-means on tf-idf has three
  starts. The files `cstr` and `WebACE` hold weights and not counts.

  #checked(rising(counts("ari.kmeans_tf_idf"), counts("ari.lsa"), counts("ari.poisson")) and rising(counts("poisson.over.lsa.mean"), counts("lsa.over.kmeans_tf_idf.mean")))[Most
    of the result comes from the start.] LSA alone has a mean ARI of #fixed(counts("ari.lsa")), and the Poisson model raises that to
  #fixed(counts("ari.poisson")). It is ahead of its start on #whole(counts("poisson.over.lsa.wins")) of the #whole(counts("count")) sets
  and behind on #whole(counts("poisson.over.lsa.losses")), where a gap under 0.005 counts as a tie.
  We developed the recipe on these same sets, so its lead is optimistic.

  #exhibit("counts_sets")

  #if "counts_dispersions" in data.exhibits [
    #let wins(name) = whole(counts(name + ".wins")) + " of " + whole(counts(name + ".count"))
    Does the paper’s idea pay for counts? @counts_dispersions compares four separate dispersion clusters with dispersions that follow
    the rate clusters, on three sets of true counts. Up to 5% of the cells are held out, and both criteria come from the same fit, whose chain is cut to 60 sweeps.
    #checked(counts("icl_bic.no_dispersion.wins") == counts("icl_bic.no_dispersion.count"))[The negative binomial is far better than
      the Poisson.] The separate partition beats the shared one by ICL-BIC in #wins("icl_bic.shared_dispersion") comparisons, and on
    held-out cells in #wins("loglik.shared_dispersion"). Each comparison rests on one split and one seed.

    #exhibit("counts_dispersions")
  ]
]

#if has("categories") [
  = Does the categorical model find known classes?

  #let categories(name) = fact("categories.comparison." + name)
  @categories_sets compares it with k-means on an indicator for each answer, over three seeds. ICL-BIC chooses the number of column
  clusters, and `dermatology` is taken without its column of ages. The model is ahead on
  #whole(categories("categorical.over.kmeans_indicators.wins")) of the #whole(categories("count")) tables and behind on
  #whole(categories("categorical.over.kmeans_indicators.losses")), so
  #checked(rising(categories("categorical.over.kmeans_indicators.mean"), 0))[k-means finds these classes better]. The model
  pools all columns of a cluster, and so loses what a single column says. What it adds is a grouping of the columns, and a probability for each row.

  #exhibit("categories_sets")
]

#if "jester_centring" in data.exhibits [
  = What does centring change?

  #let jester(name) = fact("jester.centring." + name)
  #checked(rising(jester("level_share.centred"), 0.3, 0.7, jester("level_share.uncentred")))[On Jester, the paper’s row clusters
    mostly say which users are generous.] They explain #percent(jester("level_share.uncentred")) of the variance of the users’ own
  mean ratings, and after centring #percent(jester("level_share.centred")) (@jester_centring). Centred,
  #checked(rising(0.08, jester("rmse.additive.over.centred.mean")))[the model predicts held-out ratings better than row plus column
    means], by #fact-lead("jester.centring.rmse.additive.over.centred", digits: 3) in RMSE, where without centring its lead is
  #fact-lead("jester.centring.rmse.additive.over.uncentred", digits: 3).
  #checked(rising(0, jester("rmse.centred.over.low_rank.low")))[A low-rank factorisation is better still], by
  #fact-lead("jester.centring.rmse.centred.over.low_rank", digits: 3). It is probabilistic principal component analysis @ppca, with
  nothing tuned.

  #exhibit("jester_centring")

  #if has("bfi") and "bfi_centring" in data.exhibits [
    #let bfi(name) = fact("bfi.centring." + name)
    Each item of `bfi` measures one of five traits, and is worded directly or in reverse (@bfi_centring).
    #checked(rising(bfi("column_ari.uncentred"), bfi("column_ari.centred")))[Centring brings the mean clusters closer to those groups],
    from an ARI of #fixed(bfi("column_ari.uncentred")) to #fixed(bfi("column_ari.centred")).
    #checked(rising(0, bfi("rmse.centred.over.low_rank.mean")))[Here too the factorisation predicts best.]

    #exhibit("bfi_centring")
  ]
]
