#import "parts.typ": *

= The further models

Each model gives row $i$ a cluster $z_i$, and gives each of its parameters a partition of the columns. With a _shared_
partition, one serves all parameters, as in the traditional model. Sizes list the number of row clusters, and then those of the
partitions in the order given here. With $L_k$ clusters in partition $k$, $B$ free block parameters and $N$ observed cells, the
penalty of ICL-BIC is $1/2 [(G - 1) log n + sum_k (L_k - 1) log p + B log N]$. Missing cells drop out of every sum.

/ Gaussian: The paper’s model, with partitions for the means and the variances.
/ Student-t and skew-t: With $u = (x - m) \/ sigma$ and the standard t density $f_nu$, a cell has the density
  $f_nu (u e^(-s "sign" u)) \/ (sigma cosh s)$. The partitions are those of the location $m$, the scale $sigma$, the degrees of
  freedom $nu$ and the skewness $s$. The Student-t has $s = 0$.
/ Ordinal: The distribution of #cite(<bos>, form: "prose"), with partitions for the mode and the precision $tau$. An answer is
  the end of a noisy binary search: the interval of levels is cut at a uniform level into the parts below, at and above it, and
  the search goes on in the part nearest the mode with probability $tau$, or otherwise in a part drawn in proportion to its size.

The _marginal_ criterion has the same penalty as ICL-BIC, but sums the column labels out. For the Gaussian model its likelihood is
$ sum_i log pi_(z_i) + sum_j log sum_(a, b) rho^mu_a rho^Sigma_b product_i phi(x_(i j); mu_(z_i a), sigma^2_(z_i b)). $

The baselines are those of scikit-learn, with ten starts unless we say otherwise, and they are given the true numbers of clusters.
