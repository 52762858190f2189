#import "parts.typ": *

#for name in data.stored {
  block(width: 100%, inset: 8pt, fill: rgb("#fdf0dc"))[
    *#name could not be rerun.* Its data file was not available, so its results here are the stored ones.
  ]
}
#if not has-jester {
  block(width: 100%, inset: 8pt, fill: rgb("#fdf0dc"))[*Jester is left out:* neither its data nor stored results were available.]
}

The paper extends Gaussian co-clustering by giving the columns two partitions, one for the means and one for the
variances. We wrote the method afresh from its formulas, reran its four simulations at full size, and repeated its
analysis of the Jester ratings. The paper does not say how its chains start, so each result is judged twice: under our
_default_ protocol, which tries several starts and refines the best, and with _single chains_ from one random start.

#block(above: 1.2em, below: 1.2em, strong(data.headline))

#align(center, ruled(data.by_exhibit, size: 9pt, gap: 9pt))

#heading(numbering: none, outlined: false)[Main findings]

#enum(..data.findings.map(said), spacing: 1em)

ARI is the adjusted Rand index: 1 for equal partitions, about 0 for unrelated ones. ICL-BIC is the paper’s criterion for
the numbers of clusters; higher is better. A reproduced result is compatible with ours, not proved. The appendix gives the size of the discrepancy that each test would
have missed.
