#import "parts.typ": *

= The method in brief

Each row $i$ of an $n times p$ matrix belongs to one of $G$ row clusters, $z_i$. Each column $j$ belongs to one of
$L^mu$ mean clusters, $a_j$, and independently to one of $L^Sigma$ variance clusters, $b_j$. The three labels have
proportions $pi$, $rho^mu$ and $rho^Sigma$, and given them the cells are independent:
$ x_(i j) tilde cal(N)(mu_(z_i a_j), sigma^2_(z_i b_j)). $
The traditional model is the case $a_j = b_j$. We write sizes as $(G, L^mu, L^Sigma)$ and $(G, L)$. A sweep of the
SEM-Gibbs sampler draws $z$, $a$ and $b$ in turn, and then re-estimates the parameters. As in the paper, 20 sweeps are
discarded, the parameters are averaged over 100, and 20 more at those averages vote on the labels. Sizes are compared by
$ "ICL-BIC" = underbrace(sum_i log pi_(z_i) + sum_j log rho^mu_(a_j) + sum_j log rho^Sigma_(b_j), "mixing-proportion terms") + log f(x | z, a, b) - "penalty", $
where the penalty is $(G - 1) / 2 log n + (L^mu + L^Sigma - 2) / 2 log p + (G (L^mu + L^Sigma)) / 2 log n p$.

Since the paper leaves the start open, we run everything under two protocols. *Single chain* is one random start and the
sweeps above. *Default* tries several kinds of start, improves the best by splitting and merging clusters, and ends with
the same sweeps; in a search it also starts from neighbouring sizes. “Replicated” means the default. In both, a cluster
that a draw would empty keeps one member. Every random stream derives from the master seed, #data.seed.

== How a claim is judged

Verdicts are computed, with one rule for each kind of claim and two-sided tests at the #fact("alpha") level. A claim
is _better_ if it fails its test with our result on the favourable side.

- *Arithmetic* must be equal to the printed digits.
- *A mean over data sets* must agree within the Monte Carlo error of both studies (Welch's test). Where the published
  standard deviation is large, this test is lenient.
- *A count* must pass Fisher's exact test.
- *A Jester value* must lie in the prediction interval from other random samples of users, because the paper's sample is
  unknown. Cross-tables are compared through summaries that ignore the clusters' names. The sizes at which a search stops
  are compared with single-chain searches on those samples.
- *A claim in words* is turned into a measure with a threshold. Both are ours, and the tables state them.
