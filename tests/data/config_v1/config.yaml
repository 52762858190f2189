# Every random stream derives from this seed and a key that names the task.
seed: 1

# Named sets of fitting options. Tables show `default`; the audit shows `single_chain` beside it.
protocols:
  default: {}
  single_chain: {n_init: 1, init: random, refine: false}
  kmeans_start: {n_init: 1, init: kmeans, refine: false}
  ten_random_starts: {n_init: 10, init: random, refine: false}
  weighted_means: {mean_update: weighted}

datasets:
  jester:
    title: Jester
    description: >-
      Prediction of held-out ratings for all users, not only those who rated every joke. The two models are fitted at
      sizes with nearly equal numbers of parameters, and predict a cell by its posterior mean.
    file: jester_dataset_1_1.zip
    url: https://raw.githubusercontent.com/BerkeleyAutomation/Jester-Frontend/4449c6e7f4a8d3644308f5c5edc7e11404ea808b/dataset/jester_dataset_1_1.zip
    sha256: cb7841756ded125b15f3d95c9f8241224065e96354c132a46ae4214deeab7615
    credit: >-
      Goldberg, Roeder, Gupta and Perkins (2001), Eigentaste, Information Retrieval 4(2), 133-151.
      Free for research use with that reference.
    read: {header: false, index: true, missing: [99]}  # the first column counts each user's ratings
    sample: {rows: 2000, seed: 0}  # of the complete rows
    fits: {traditional: [7, 3], parameter_wise: [7, 3, 3], larger: [17, 6, 4]}
    search: {rows: [1, 25], columns: [1, 7]}
    greedy_seeds: 20
    resamples: 60
    holdout: {share: 0.1, repeats: 3, sizes: [[5, 2], [10, 4], [20, 6]]}

  lymphoma:
    title: Lymphoma
    description: >-
      Gene expression in tumour samples with three diagnoses: a real case with far more columns than rows.
      No method sees the diagnoses.
    file: lymphoma.RData
    url: https://raw.githubusercontent.com/cran/spls/e3a2ab62ead4c84f78baf81bd3ecda4e70316961/data/lymphoma.RData
    sha256: 932cc4efeb7fff81b96233eb2e8fd55dc00aa0ccf25c672a4b957dded3c889a8
    credit: Alizadeh et al. (2000), Nature 403, 503-511, as prepared for the R package spls.
    read: {r_object: lymphoma}
    fits: {traditional: [3, 5], parameter_wise: [3, 6, 4]}
    search: {rows: [1, 5], columns: [1, 6]}
    class_seeds: 10
