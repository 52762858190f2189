#import "parts.typ": *

#for name in data.stored {
  block(width: 100%, inset: 8pt, fill: rgb("#fdf0dc"))[
    *#name could not be rerun.* Its data file was not available, so its results here are the stored ones.
  ]
}
#if not has-jester {
  block(width: 100%, inset: 8pt, fill: rgb("#fdf0dc"))[*Jester is left out:* neither its data nor stored results were available.]
}

*Summary.* The paper extends Gaussian co-clustering by giving the columns two partitions, one for the means and one for
the variances. We wrote the method afresh from its formulas, reran its four simulations at full size, and repeated its
analysis of the Jester ratings. We then put each of its results, as #data.audit.len() claims, to a statistical rule fixed
for that kind of claim. The method works as described. The differences that we found concern the Jester analysis.

#align(center, block(above: 1.4em, below: 1.4em, grid(
  columns: 4 * (3.2cm,),
  row-gutter: 8pt,
  ..("reproduced", "better", "differs", "not checkable").map(word => text(size: 22pt, str(count(word)))),
  ..("reproduced", "better", "differs", "not checkable").map(verdict),
)))

#heading(numbering: none, outlined: false)[Main findings]

+ *The simulations replicate.* Of the #fact("simulated") entries of Tables 1 to 6, #fact("simulated_hold") agree with ours
  within sampling error, or are bettered. The true size was chosen in #fact("right_simulation3") data sets in Simulation 3,
  and in #fact("right_simulation4") in Simulation 4.

+ *The start of a chain matters, and the paper does not describe it.* From one random start, #cell("cause_starts", ("Single chain",), "Simulation 2")
  fits in Simulation 2 end in a poor optimum; from several starts, #cell("cause_starts", ("Default",), "Simulation 2") (@starts).

#if has-jester [
  3. *The published ICL-BIC values seem to leave out the mixing-proportion terms* of the paper's own formula. The three
    values lie #fact("z") standard deviations from ours over #fact("samples") samples of users. Without those terms they
    lie #fact("z_without") (@terms). This is an inference: we have not seen the authors' code.

  4. *The sizes chosen for Jester reflect where the search happened to stop.* With single chains and only the seed
    changed, the traditional model's search stops at #fact("stops_traditional_single_chain") row clusters; the paper
    reports #published("stop.traditional_rows"). With better fits it stops at #fact("stops_traditional_default") (@stops).

  5. *The comparison of the two models stands.* At the paper's matched sizes the parameter-wise model has the higher
    ICL-BIC in #fact("ahead") samples, by a small margin. Its mean clusters are closer to the traditional column clusters
    than its variance clusters are in #fact("means_closer"). But the near-perfect agreement of Table 7 (ARI
    #published("crosstable.mean_ari")) is not typical: our median is #ours("means_agree").

  #v(0.6em)
  #exhibit("cause_icl", width: 100%)
]
