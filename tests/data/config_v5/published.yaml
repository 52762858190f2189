# Every result that the paper states. Only the audit reads this file.
# Numbers are quoted as printed, because their last digit says how far they were rounded.
# `cause` is shown only where the replication does not reproduce a value.
# An entry is of the kind `result` unless it says otherwise.

claims:  # each rests on the results whose ids in results/audit.csv match one of its patterns
  recovery_1:
    where: Tables 1, 2
    claim: Simulation 1 is recovered, with the printed errors and ARIs
    rests_on: ["table1.*", "table2.*"]
  recovery_2:
    where: Tables 3, 4
    claim: Simulation 2 is recovered, with the printed errors and ARIs
    rests_on: ["table3.*", "table4.*"]
  burn_in:
    where: Figures 1, 3
    claim: A burn-in of 20 sweeps is enough
    rests_on: ["burn_in_*"]
  exhaustive_search:
    where: Table 5
    claim: ICL-BIC nearly always chooses the true numbers of clusters
    rests_on: ["table5.*", right_size]
    cause: too many chains at the true size fail
    caveat: our share of right choices is so near our threshold that other seeds could give another verdict
  greedy_search:
    where: Table 6
    claim: The greedy search finds them too
    rests_on: ["table6.*", right_size_greedy]
  jester_criterion:
    where: Section 5
    claim: On Jester, the printed formula for ICL-BIC gives the three printed values
    rests_on: ["icl.*"]
    cause: the values fit only if the mixing-proportion terms are left out
  jester_gain:
    where: Section 5.1
    claim: On Jester, ICL-BIC is slightly higher at (7, 3, 3) than for the traditional model at (7, 3)
    rests_on: [icl_gain.parameter_wise]
    caveat: the gain varies so much between samples that even a small loss would pass
  jester_lead:
    where: Figure 8
    claim: On Jester, the parameter-wise model often has the higher ICL-BIC
    rests_on: [often_ahead]
  jester_rows:
    where: Table 8
    claim: The two models find nearly the same row clusters
    rests_on: [row_ari]
    caveat: almost any agreement would pass this test, and the published one is not typical of our samples
  jester_columns:
    where: Table 7
    claim: The mean clusters match the traditional column clusters, and the variance clusters do not
    rests_on: ["crosstable.*"]
    caveat: almost any agreement would pass this test, and the published one is not typical of our samples
  jester_sizes:
    where: Section 5
    claim: The greedy search stops at (7, 3) for the traditional model and at (17, 6, 4) for the parameter-wise one
    rests_on: ["stop.*"]
    cause: the traditional search goes further, unless it is halted at seven row clusters

means:  # "mean (standard deviation)" over the data sets
  - where: Table 1
    setting: simulation1
    replicates: 50
    values:
      mean_error: "0.14 (0.70)"
      variance_error: "0.24 (0.75)"
      row_proportion_error: "0.012 (0.082)"
      mean_proportion_error: "1.44e-15 (5.61e-16)"
      variance_proportion_error: "1.33e-15 (4.59e-16)"
  - where: Table 2
    setting: simulation1
    replicates: 50
    values: {row_ari: "0.99 (0.068)", mean_ari: "1.00 (0.00)", variance_ari: "1.00 (0.00)"}
  - where: Table 3
    setting: simulation2
    replicates: 50
    values:
      mean_error: "0.15 (0.50)"
      variance_error: "0.085 (0.046)"
      row_proportion_error: "1.29e-15 (3.91e-16)"
      mean_proportion_error: "0.015 (0.088)"
      variance_proportion_error: "0.0079 (0.0054)"
  - where: Table 4
    setting: simulation2
    replicates: 50
    values: {row_ari: "1.00 (0.00)", mean_ari: "0.98 (0.080)", variance_ari: "0.96 (0.018)"}

counts:  # how often each number of clusters was chosen
  - where: Table 5
    setting: simulation3
    replicates: 50
    values:
      rows: {2: 0, 3: 49, 4: 1}
      means: {2: 0, 3: 48, 4: 2}
      variances: {2: 0, 3: 48, 4: 2}
  - where: Table 6
    setting: simulation4
    replicates: 25
    values:
      rows: {2: 0, 3: 24, 4: 1}
      means: {2: 0, 3: 0, 4: 25}
      variances: {2: 1, 3: 24, 4: 0}

crosstables:  # rows are the traditional model's clusters in Table 7, the parameter-wise model's in Table 8
  mean: {where: Table 7, cells: [[43, 0, 1], [2, 30, 0], [0, 0, 24]]}
  variance: {where: Table 7, cells: [[28, 14, 2], [4, 28, 0], [11, 0, 13]]}
  row:
    where: Table 8
    cells:
      - [427, 10, 1, 0, 3, 0, 16]
      - [0, 350, 0, 9, 0, 0, 11]
      - [18, 0, 180, 0, 16, 0, 0]
      - [0, 0, 0, 216, 0, 0, 3]
      - [10, 11, 0, 0, 241, 1, 0]
      - [0, 5, 0, 0, 0, 103, 0]
      - [2, 3, 0, 4, 0, 0, 360]

parameter_counts:
  - {where: Section 3.1, size: [4, 5], value: "47"}
  - {where: Section 3.1, size: [4, 3, 3], value: "31"}
  - {where: Section 5.1, size: [7, 3], value: "50"}
  - {where: Section 5.1, size: [7, 3, 3], value: "52"}

exact:
  complete_users: {where: Section 5.1, claim: Users who rated every joke, value: "7200", kind: evidence}
  jokes: {where: Section 5.1, claim: Jokes, value: "100", kind: evidence}
  table8_total: {where: Section 5.1, claim: Users in the published Table 8, value: "2000"}
  table8_ari: {where: Section 5.1, claim: ARI that the published Table 8 implies, value: "0.86"}
  example_combined: {where: Figure 2, claim: Combined clusters of one data set, value: "6", kind: evidence}
  example_ari: {where: Figure 2, claim: "One data set is recovered exactly: its lowest ARI", value: "1.00", kind: evidence}

icl_bic:  # each is audited as printed and without the mixing-proportion terms, and so are the gaps between them
  # A gap is evidence, unless `gain` says that the paper claims it.
  traditional: {where: Section 5.1, size: "(7, 3)", value: "-569487.0"}
  parameter_wise: {where: Section 5.1, size: "(7, 3, 3)", value: "-569010.4", gain: result}
  larger: {where: Section 5.2, size: "(17, 6, 4)", value: "-561099.0"}

sampled:
  row_ari: {where: Table 8, claim: "ARI between the two models' row clusters", value: "0.86"}
  parameter_wise_combined: {where: Section 5.1, claim: "Combined clusters at (7, 3, 3)", value: "7", kind: evidence}
  larger_combined: {where: Section 5.2, claim: "Combined clusters at (17, 6, 4)", value: "15", kind: evidence}

stops:  # where the greedy search ended
  traditional: {where: Section 5.1, values: {rows: "7", columns: "3"}, cause: perhaps halted at seven row clusters}
  parameter_wise: {where: Section 5.2, values: {rows: "17", means: "6", variances: "4"}}

# Words that say how often something happens become a share, which must reach our threshold: 0.9 for "as a rule", and 0.5
# for "often". Words that describe one printed result, such as Table 7, are judged by that result alone.
qualitative:
  burn_in_simulation1:
    where: Figure 1
    claim: "Simulation 1: share of chains that settle within the burn-in, and at the true partitions"
    at_least: 0.9
    random_starts_only: true
  burn_in_simulation2:
    where: Figure 3
    claim: "Simulation 2: share of chains that settle within the burn-in, and at the true partitions"
    at_least: 0.9
    random_starts_only: true
  right_size:
    where: Table 5
    claim: "Simulation 3: share of data sets in which all three numbers are chosen rightly"
    at_least: 0.9
    cause: too few data sets to tell
  right_size_greedy:
    where: Table 6
    claim: "Simulation 4: share of data sets in which all three numbers are chosen rightly"
    at_least: 0.9
  often_ahead:
    where: Figure 8
    claim: "The parameter-wise model is often ahead: share of G above 1 where it is"
    at_least: 0.5

not_checkable:
  levels_off:
    where: Figure 8
    claim: ICL-BIC begins to level off near G = 10
    cause: any rising concave curve would pass; see the figure
  only_slightly:
    where: Figure 8
    claim: The parameter-wise model is ahead only very slightly
    cause: the paper gives no scale; see the figure
  search_time:
    where: Section 5.2
    claim: Time of the exhaustive search
    value: 24 hours on 25 cores
    cause: other code and hardware; see docs/performance.md
