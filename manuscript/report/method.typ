#import "parts.typ": *

= The method in brief

Each row $i$ of an $n times p$ matrix belongs to one of $G$ row clusters, $z_i$. Each column $j$ belongs to one of
$L^mu$ mean clusters, $a_j$, and independently to one of $L^Sigma$ variance clusters, $b_j$. The three labels have
proportions $pi$, $rho^mu$ and $rho^Sigma$, and given them the cells are independent:
$ x_(i j) tilde cal(N)(mu_(z_i a_j), sigma^2_(z_i b_j)). $
The traditional model is the case $a_j = b_j$. We write sizes as $(G, L^mu, L^Sigma)$ and $(G, L)$. A sweep of the
stochastic EM (SEM-Gibbs) sampler draws $z$, $a$ and $b$ in turn, and then re-estimates the parameters. As in the paper, 20 sweeps are
discarded, the parameters are averaged over 100, and 20 more at those averages vote on the labels. Sizes are compared by
$ "ICL-BIC" = underbrace(sum_i log pi_(z_i) + sum_j log rho^mu_(a_j) + sum_j log rho^Sigma_(b_j), "mixing-proportion terms") + log f(x | z, a, b) - "penalty", $
where the penalty is $(G - 1) / 2 log n + (L^mu + L^Sigma - 2) / 2 log p + (G (L^mu + L^Sigma)) / 2 log n p$.

The paper’s _greedy_ search adds the one cluster that most raises ICL-BIC, until none does; its _exhaustive_ search fits every size.

Since the paper leaves the start open, we run everything under two protocols. *Single chain* is one random start and the
sweeps above. *Default* tries several kinds of start, improves the best by splitting and merging clusters, and ends with
the same sweeps; in a search it also starts from neighbouring sizes. Exhibits show the default unless they say otherwise. In both, a cluster
that a draw would empty keeps one member. Every random stream derives from the master seed, #data.seed.

== How a claim is judged

Each number or finding that the paper states is one _result_, unless it follows from others, as the gains in ICL-BIC follow
from its values. The audit also holds _arithmetic_, which
checks the paper against itself, and _evidence_, which is such a derived row or supports a cause; neither is counted. Verdicts are computed, with two-sided
tests at the #data.alpha level. A result is _better_, and counts as reproduced, if it fails its test on the favourable side.

- *A mean over data sets* must agree within the Monte Carlo error of both studies (Welch's test). Where the published
  standard deviation is large, this test is lenient.
- *A row of selection counts* must pass an exact test that both studies share one distribution (Fisher, Freeman and Halton).
- *A Jester value* must lie in the prediction interval from other random samples of users, because the paper's sample is
  unknown. The value shown is the mean over those samples, and intervals are cut to what is possible.
- *The size at which a search stops* is judged likewise: over samples for single chains, and over seeds on our sample for
  the slower default. The value is the mean, and “at least” says that some searches ended on the edge of the paper's range.
- *A claim in words* is turned into a measure with a threshold. Both are ours. Where we found no measure that a wrong
  replication would fail, the claim is _not checkable_.
- *Anything else* must be equal to the printed digits.
