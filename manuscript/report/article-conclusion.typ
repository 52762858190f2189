#import "parts.typ": *

#let restart = (protocol: "restart")
#let scientific(value) = if value == none or value <= 0 { "?" } else {
  let power = calc.floor(calc.log(value))
  fixed(value / calc.pow(10.0, power)) + "e" + str(power)
}
#let rounding = rows-of("simulation1/summary", "mean_proportion_error", ..restart).at(0, default: (sd: none)).sd

= What the paper leaves unsaid

@unsaid lists what we had to infer, with our evidence. Two questions remain open.

#captioned("unsaid", "table", [What the paper leaves unsaid, what we took it to be, and why.], placement: auto, ruled(
  (
    ("Question", "Our inference", "Evidence"),
    (
      [The start],
      [One set of random labels],
      [The published standard deviations imply about one failed fit in 50. A random start fails in
        #percent(mean("simulation1", "poor", ..restart), digits: 1) and #percent(mean("simulation2", "poor", ..restart), digits: 1)
        of Simulations 1 and 2. Our default fails in #tally("simulation1", "poor") and #tally("simulation2", "poor"), and
        #checked(audit("table1.mean_error_sd").verdict == "better")[its standard deviations are far below the published ones].],
    ),
    (
      [An empty cluster],
      [The chain begins again],
      [Keeping one member instead gives #tally("simulation2", "poor", protocol: "single_chain") failures in Simulation 2, of
        which #whole(fact("simulation2.replicates.unrescued.poor")) are among the
        #whole(fact("simulation2.replicates.unrescued.count")) chains in which no cluster emptied. It also
        #checked(rising(mean("simulation3", "right_size", protocol: "single_chain"), 0.8))[fails to reproduce Table 5].],
    ),
    (
      [The true value of a proportion],
      [The share in the data set],
      [Three published errors are about $10^(-15)$, which is rounding error. Against the proportions that generated the data, the error in
        Simulation 1 would be #fixed(mean("simulation1", "mean_nominal_error", ..restart), digits: 3).],
    ),
    (
      [Cluster sizes],
      [Multinomial],
      [With fixed sizes, that rounding error would be the same in every data set. Its published standard deviation is
        #audited("table1.mean_proportion_error_sd", column: "published"), and
        #checked(rising(2e-16, rounding, 1.5e-15))[ours with multinomial sizes is alike], at #scientific(rounding).],
    ),
    (
      [Matching of clusters],
      [By largest overlap],
      [Errors as small as the published ones need some matching. Any sensible rule agrees on fits that are nearly right.],
    ),
    (
      [The traditional penalty],
      [The analogue of the printed one],
      [#checked(reproduced("parameters.4_5", "parameters.7_3"))[It counts the parameters as the paper does.]],
    ),
    ..if has-jester { (
      (
        [The Jester criterion],
        [Without the proportion terms],
        [Three values and their two differences fit this reading (@jester_values, @cause_icl).],
      ),
      (
        [The Jester users],
        [Not recoverable],
        [ICL-BIC at $(7, 3)$ has a standard deviation of #whole(fact("jester.resamples.traditional_icl.sd")) between samples,
          so no digit of the published values can be checked.],
      ),
    ) },
  ),
  columns: (2.7cm, 3.1cm, 1fr),
  words: (0, 1, 2),
  air: 3.2pt,
))

*The proportion terms.* The Jester values need these terms left out, yet
#checked(rising(mean("simulation3", "right_size_without_proportions", ..restart), 0.6, mean("simulation3", "right_size", ..restart)))[Simulation 3
  needs them kept]: without them the replication chooses the true size in
#tally("simulation3", "right_size_without_proportions", ..restart) data sets, because splitting a true cluster then costs
almost nothing. We tested whether only the term of the row proportions, by far the largest on Jester, was left out.
#if has-jester [#checked(reproduced("icl.larger_without_row_term", "icl_gain.larger_without_row_term"))[That reading fits the
  Jester values too], but it] else [That reading] #checked(rising(mean("simulation3", "right_size_without_row_term", ..restart), 0.7))[does
  not reproduce Simulation 3] (#tally("simulation3", "right_size_without_row_term", ..restart)). We found no single formula that
gives both. The two analyses may have used different versions of the code.

#if has-jester [
  #let stop(protocol, model) = "jester.resamples.stop." + protocol + "." + model
  *The traditional search’s stop at $(7, 3)$.* We tested a search that skips a size as soon as one chain empties a
  cluster, without any restart. The traditional search then stops at #fact-range(stop("one_try", "traditional")) row clusters,
  #checked(rising(fact(stop("one_try", "traditional") + ".least"), 7.5, fact(stop("one_try", "traditional") + ".most")))[which
    covers the published 7]. But the parameter-wise search then stops at #fact-range(stop("one_try", "parameter_wise")),
  #checked(rising(fact(stop("one_try", "parameter_wise") + ".most"), 17))[short of the published 17]. Both stops would be
  explained if the traditional model was fitted by a program that gives up at an empty cluster, and the parameter-wise model by
  one that restarts. Nothing in the paper confirms this.
]

= Conclusion

#checked(replicated("recovery_1", "burn_in", "exhaustive_search", "greedy_search"))[The paper’s central claim stands.] Its
sampler recovers both column partitions, and its criterion finds their sizes, under the plainest protocol that one would try.
With a better optimiser the occasional failures disappear as well. The main obstacle to replication was one unstated rule, the
treatment of an empty cluster, and it could be inferred only because the authors printed standard deviations.

#if has-jester [
  The Jester analysis should be read with more care. #checked(replicated("jester_lead"))[The parameter-wise model does fit these
    ratings slightly better], and its variance clusters show something that the traditional model does not. But the printed
  criterion values seem to omit terms of the printed formula, the agreement between the two models varies widely with the sample
  and the start, and the sizes that the greedy search chose reflect the optimiser. We advise users of the method to try several
  starts, and to treat the size at which a greedy search stops as a lower bound.
]

*Data and code.* The command `snakemake --cores 25 paper` rebuilds this article, and fills every number of ours in from the
results. All random streams derive from the seed #data.seed. The verdicts are in `results/claims.csv`, and each names the rows
of `results/audit.csv` on which it rests. The Jester data are fetched from their public source and checked by their SHA-256.
