// Every number in the prose comes from data.json, which `pwcoclust.replication.report` writes from the results.
// A number that the results lack is `none`. It prints as a question mark, and fails every check.
#let data = json("data.json")

#let minus(text) = text.replace(regex("(^|[ (])-(\d)"), found => found.captures.join("−"))

#let fixed(value, digits: 2) = if value == none { "?" } else {
  let scaled = str(int(calc.round(calc.abs(value) * calc.pow(10, digits))))
  let padded = "0" * calc.max(0, digits + 1 - scaled.len()) + scaled
  let whole = padded.slice(0, padded.len() - digits).rev().clusters().chunks(3).map(array.join).join(",").rev()
  let sign = if value < 0 and int(scaled) > 0 { "−" } else { "" }
  sign + whole + if digits > 0 { "." + padded.slice(-digits) }
}
#let whole = fixed.with(digits: 0)
#let percent(share, digits: 0) = if share == none { "?" } else { fixed(100 * share, digits: digits) + "%" }
#let span(values, show-one: fixed) = if values.len() == 0 { "?" } else {
  (calc.min(..values), calc.max(..values)).map(show-one).dedup().join(" to ")
}

// Of the real data, by the names in facts.py.
#let fact(name) = data.facts.at(name, default: none)
#let fact-range(name) = whole(fact(name + ".least")) + " to " + whole(fact(name + ".most"))

// Of a simulation setting: the rows of its summary or its differences that match the named arguments.
#let rows-of(table, metric, ..wanted) = {
  let wanted = (method: "parameter_wise", protocol: "default") + wanted.named() + (metric: metric)
  let matches(row) = wanted.pairs().all(((key, value)) => row.at(key, default: none) == value)
  data.summaries.at(table, default: ()).filter(matches)
}
#let means(setting, metric, ..wanted) = rows-of(setting + "/summary", metric, ..wanted).map(row => row.mean)
#let mean(..arguments) = means(..arguments).at(0, default: none)
#let least(values) = if values.len() > 0 { calc.min(..values) }
#let most(values) = if values.len() > 0 { calc.max(..values) }
#let tally(setting, metric, ..wanted) = {
  let row = rows-of(setting + "/summary", metric, ..wanted).at(0, default: none)
  if row == none { "?" } else { whole(row.mean * row.replicates) + " of " + whole(row.replicates) }
}
#let failures(setting) = ("count", "of").map(key => whole(fact(setting + ".replicates.failed." + key))).join(" of ")
#let leads(setting, metric, ..wanted) = rows-of(setting + "/differences", metric, ..wanted).map(row => row.mean)
#let count(setting, protocol) = {
  let row = rows-of(setting + "/summary", "failed", protocol: protocol).at(0, default: none)
  whole(if row != none { row.replicates })
}

// How often the replication fails on just the data sets that another protocol gets.
#let failures-beside(setting, protocol) = fact(setting + ".replicates.beside." + protocol + ".failed")
// Of our default's fits where the replication failed, summed over these settings.
#let mended(key, ..settings) = settings.pos().map(name => fact("checks.mended." + name + "." + key)).filter(k => k != none).sum(default: 0)

// Of the audit.
#let audit(id) = data.audit.find(row => row.id == id)
#let reproduced(..ids) = ids.pos().all(id => audit(id) != none and audit(id).restart_verdict == "reproduced")
#let claim(id) = data.claims.find(row => row.id == id)
#let replicated(..ids) = ids.pos().all(id => claim(id) != none and claim(id).verdict == "replicated")
#let audited(id, column: "restart") = if audit(id) == none { "?" } else { minus(audit(id).at(column)) }

#let numbers-in(text) = text.replace(",", "").matches(regex("-?\d+\.?\d*(e-?\d+)?")).map(found => float(found.text))
#let audited-number(id, column: "restart", at: 0) = if audit(id) != none {
  numbers-in(audit(id).at(column)).at(at, default: none)
}
#let default-reproduces(..ids) = ids.pos().all(id => audit(id) != none and audit(id).default_verdict == "reproduced")

// Whether the numbers all exist and strictly rise.
#let rising(..values) = values.pos().all(value => value != none) and values.pos().windows(2).all(((a, b)) => a < b)

// A conclusion, with the condition under which it holds. If the results no longer meet that, the document says so.
#let checked(holds, conclusion) = if holds { conclusion } else {
  [#metadata(conclusion)<unsupported>#highlight(fill: rgb("#fdf0dc"))[#conclusion *[Not supported by this run.]*]]
}
