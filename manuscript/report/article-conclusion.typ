#import "parts.typ": *

#let restart = (protocol: "restart")
#let scientific(value) = if value == none or value <= 0 { "?" } else {
  let power = calc.floor(calc.log(value))
  fixed(value / calc.pow(10.0, power)) + "e" + str(power)
}
#let rounding = rows-of("simulation1/summary", "mean_proportion_error", ..restart).at(0, default: (sd: none)).sd

= What the paper leaves unsaid

@unsaid lists what we had to infer, with our evidence. The published numbers leave one question undecided.

#captioned("unsaid", "table", [What the paper leaves unsaid, what we took it to be, and why.], placement: auto, ruled(
  (
    ("Question", "Our inference", "Evidence"),
    (
      [The start],
      [One set of random labels],
      [The published standard deviations imply about one failed fit in 50. The replication fails in
        #failures("simulation1") and #failures("simulation2") data sets of Simulations 1 and 2, and its failures are of
        the published size.],
    ),
    (
      [An empty cluster],
      [The chain begins again],
      [Keeping one member instead gives #tally("simulation2", "poor", protocol: "single_chain") failures on the first data sets of Simulation 2, of
        which #whole(fact("simulation2.replicates.unrescued.poor")) are among the
        #whole(fact("simulation2.replicates.unrescued.count")) chains in which no cluster emptied. It also
        #checked(rising(mean("simulation3", "right_size", protocol: "single_chain"), 0.8))[chooses a wrong size in Simulation 3 too often].],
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

#let right(reading, protocol) = mean("simulation3", "right_size" + reading, protocol: protocol)
#let jester-fits(reading) = ("icl.traditional", "icl.parameter_wise", "icl.larger", "icl_gain.parameter_wise", "icl_gain.larger").map(id => id + reading)
*The proportion terms.* The Jester values need these terms left out, yet
#checked(rising(right("_without_proportions", "restart"), 0.6, right("", "restart")))[under our protocol Simulation 3 needs them
  kept]. Without them the replication chooses the true size in
#tally("simulation3", "right_size_without_proportions", ..restart) data sets, because splitting a true cluster then costs
almost nothing. Leaving out only the term of the row proportions, by far the largest on Jester, gives
#tally("simulation3", "right_size_without_row_term", ..restart).

#checked(
  rising(0.8, right("_without_proportions", "default")) and (not has-jester or default-reproduces(..jester-fits("_without_proportions"))),
)[With our default optimiser, however, one formula fits both.] Without the terms it chooses the true size in
#tally("simulation3", "right_size_without_proportions") data sets, and without the rows’ term in
#tally("simulation3", "right_size_without_row_term").#if has-jester [ Without the terms it also reproduces the three Jester values
  and their two differences.] So there are two accounts. Either the authors used our protocol with two versions of the formula, or
they left the terms out throughout and fitted Simulation 3 better than our protocol does. Under the second account, Table 5 is no
evidence for the protocol that we inferred. The published numbers cannot tell the two accounts apart.

= Conclusion

#checked(replicated("recovery_1", "recovery_2", "burn_in", "greedy_search") and reproduced("table5.rows", "table5.means", "table5.variances"))[The
  paper’s central claim stands, for data from its own model.] Its sampler recovers both column partitions, and its criterion usually finds their sizes, from random
starts that are begun again when a cluster empties. Several starts with split-merge moves mend its occasional failures. The main
obstacle to replication was that the paper states neither its start nor its treatment of an empty cluster. We could infer them only
because the authors printed their failures along with their successes, and other protocols may fit as well.#if has-limits [
  The choice of size is fragile: slight correlation between columns, heavy tails or a weaker signal mislead it. A stronger
  correlation or a much weaker signal spoils the fit at the true size too.]

#if has-jester [
  The Jester analysis should be read with more care. #checked(replicated("jester_gain", "jester_lead"))[The parameter-wise model does
    fit these ratings slightly better], and its variance clusters show something that the traditional model does not. But the
  printed criterion values seem to omit terms of the printed formula, the agreement between the two models varies widely with the
  sample and the start, and the traditional search may have been halted early. We advise users of the method to try several
  starts, and not to read the size at which a search stops as the number of real groups.
]

*Data and code.* The command `snakemake --cores 25 paper` rebuilds this article, and fills every number of ours in from the
results. All random streams derive from the seed #data.seed. The supplement gives each published number an ID, and
`make trace ID=table1.mean_error`, for example, explains that number, recomputes it, and refits some of its fits, one of them with `paper.py`. The Jester data are
fetched from their public source and checked by their SHA-256.
The committed results were computed on Linux, on two x86-64 cores, with Python 3.11, NumPy #data.versions.numpy, SciPy
#data.versions.scipy, numba #data.versions.numba and Snakemake #data.versions.snakemake. The article takes about five minutes there.
