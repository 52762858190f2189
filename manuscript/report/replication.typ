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

#if data.sections.len() > 0 [
  #pagebreak(weak: true)
  = Beyond the paper
  The paper makes no claim about anything in this part, so nothing here is audited. Each study is one settings file or
  one listed data set. Its findings are worded by fixed rules that state losses as they state wins. The baselines are
  scikit-learn's, with ten starts and the true numbers of clusters; k-means clusters rows and columns separately, and
  its parameters are those of the row centres. In recovery, the traditional model gets one column cluster for each true
  combined cluster. Mean separation scales the block means about their average, and variance contrast does the same to
  the log variances.

  #for (key, section) in data.sections [
    == #section.title
    #if section.description != "" { block(section.description) }
    #list(..data.findings.at(key, default: ()).map(minus))
    #for (name, each) in data.exhibits { if each.section == key { exhibit(name) } }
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
This is `results/audit.csv`. The interval holds the published values that the rule would accept; a source is a CSV
file under `results/simulations/` or `results/datasets/`.

#ruled(
  (("Where", "Claim", "Published", "Replicated", "Single chain", "Interval", "Rule", "Verdict", "Cause", "Source"),)
    + data.audit.map(row => (
      ..("where", "claim", "published", "replicated", "single_chain", "interval", "rule").map(key => row.at(key)),
      verdict(row.verdict),
      row.cause,
      row.source.replace(regex("^results/\\w+/|^config/|\\.csv$"), "") + if row.stored == "True" { " (stored)" },
    )),
  size: 7.5pt,
  gap: 3pt,
  columns: (auto, 1fr, auto, auto, auto, auto, auto, auto, 2.2cm, auto),
  words: (0, 1, 6, 7, 8, 9),
)
