#import "parts.typ": *

#let title = "A replication of “Parameter-Wise Co-Clustering for High-Dimensional Data”"
#set document(title: title, date: none)
#set page(paper: "a4", margin: (x: 2.2cm, y: 2.3cm), numbering: "1")
#set text(font: "Libertinus Serif", size: 10pt)
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show figure: set block(above: 1.4em, below: 1.4em)
#show figure.caption: it => block(width: 94%, sticky: true, align(left, text(size: 9pt)[*#it.supplement #context it.counter.display(it.numbering).* #it.body]))

#align(center)[
  #text(size: 16pt, weight: "bold", hyphenate: false, par(justify: false, title.replace(" “", "\n“")))
  #text(size: 11pt)[The pwcoclust project] \
  #text(size: 9.5pt, style: "italic")[on the paper by M. P. B. Gallaugher, C. Biernacki and P. D. McNicholas]
]
#line(length: 100%, stroke: 0.5pt)

#include "summary.typ"
#pagebreak()
#include "method.typ"
#include "results.typ"
#include "causes.typ"

#if data.studies.len() > 0 [
  #pagebreak(weak: true)
  = Beyond the paper
  The paper makes no claim about anything in this part, so nothing here is audited. Brackets hold 95% intervals of
  differences, paired over data sets, splits or seeds and not adjusted for their number. Each conclusion is tied to a
  condition on the results, and is withheld if that fails. The baselines are scikit-learn's, with ten starts and the true
  numbers of clusters; k-means clusters rows and columns separately, and its parameters are those of the row centres. In
  recovery, the traditional model gets one column cluster for each true combined cluster. Mean separation scales the
  block means about their average, and variance contrast does the same to the log variances.

  Three further families give each parameter its own column partition. The _Student-t_ has location, scale and tail
  clusters, the _skew-t_ adds skewness clusters, and the _ordinal_ model has mode and precision clusters. Sizes list $G$ and
  then these in order; “first” and “second” mean the first two, and errors are summed absolute ones. Our _lookahead_ search
  also tries every size within two steps before it stops. “Best criterion” is the share of data sets where a model
  outscores the other. RMSE is the root mean squared error.
  #if data.foreign [Characters that no installed font has appear as boxes.]

  #for (key, study) in data.studies [
    == #study.title
    #if study.question != "" { block(sticky: true, emph(study.question)) }
    #block(minus(study.answer).replace("'", "’"))
    #block(text(size: 9pt)[*Design.* #study.description.replace("'", "’") #minus(study.design).replace("'", "’")])
    #let own = data.exhibits.values().filter(each => each.section == key)
    #let (pictured, ..others) = own.sorted(key: each => if each.subject in ("curves", "paired", "prediction") { 0 } else { 1 })
    // Where only the searches differ, the fits at the true size are all the same.
    #for each in (pictured, ..others) { if not (each.subject == "recovery" and key.starts-with("setting search_")) { exhibit(each.name) } }
  ]
]

= Data and code
#for (name, credit) in data.credits [
  *#name:* #credit

]
The data are fetched from their public sources and checked by SHA-256; the repository holds only results derived from
them. `make` rebuilds this report, and `make verify` recomputes every number and compares it with the stored one.
`results/provenance.json` records the code's hash, package versions, configuration and checksums, and
`docs/auditing.md` follows one number back to its seed.

#set page(flipped: true, margin: (x: 1.6cm, y: 1.8cm))
#heading(numbering: none)[Appendix: the full audit]
This is `results/audit.csv`. Only rows of the kind _result_ are counted. “Accepts” holds the published values that the
rule would pass, or its p-value. “Unnoticed” is the largest discrepancy from our value that would still pass.

#ruled(
  (("Where", "Claim", "Kind", "Published", "Default", "Accepts", "Unnoticed", "Verdict", "Single chain", "Accepts", "Unnoticed", "Verdict", "Rule", "Cause"),)
    + data.audit.map(row => (
      ..("where", "claim", "kind", "published", "replicated", "interval", "unnoticed").map(key => row.at(key)),
      verdict(row.verdict),
      ..("single_chain", "single_chain_interval", "single_chain_unnoticed").map(key => row.at(key)),
      verdict(row.single_chain_verdict),
      row.rule,
      row.cause + if row.stored == "True" { " (stored)" },
    )),
  size: 6.8pt,
  gap: 2.2pt,
  columns: (auto, 1fr, auto, 2.1cm, auto, 1.9cm, auto, auto, auto, 1.9cm, auto, auto, 1.5cm, 2cm),
  words: (0, 1, 2, 7, 11, 12, 13),
)
