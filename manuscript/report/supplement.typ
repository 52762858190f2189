#import "parts.typ": *
#show: layout.with("Supplement to a replication of")

The first part of this supplement tests each number of #cite(<paper>, form: "prose") and gives more evidence on the protocol.
The second tests the paper’s idea in ways that the paper does not, so nothing in it is audited, and its fits use our default protocol unless we say otherwise.
Brackets hold 95% intervals of paired differences, which are not adjusted for their number. Each conclusion is tied to a
condition on the results, and is marked if a rerun fails it. The folder `results/` has every number behind the exhibits.
How our software compares with other tools, and how its other families do on real data, is a different question, which `docs/comparisons.md` takes up.

#v(0.5em)
#outline(title: none, depth: 1)

#include "supplement-audit.typ"
#include "supplement-models.typ"
#include "supplement-simulations.typ"

// A user's own setting, data set or collection: its words from the configuration, and all its exhibits.
#for name in data.users_studies [
  #let study = data.studies.at(name)
  = #study.title
  #if study.question != "" { block(sticky: true, emph(study.question)) }
  #study.description
  #for each in data.exhibits.values().filter(each => each.study == name) { exhibit(each.name) }
]

#let credited = data.studies.values().filter(study => study.at("credit", default: "") != "")
#if credited.len() > 0 [
  = Sources of the data
  The data are fetched from their public sources and checked by SHA-256. The repository holds only results derived from them.
  #for study in credited [- *#study.title.* #study.credit.replace("'", "’")]
]

#bibliography("references.bib", title: "References")
