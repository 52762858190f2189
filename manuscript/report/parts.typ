// The report's building blocks. `data.json` is written by `pwcoclust.replication.report`.
#let data = json("data.json")
#let claims = data.audit.map(row => (row.id, row)).to-dict()
#let has-jester = "table7" in data.exhibits

#let minus(text) = text.replace(regex("(^|[ (])-(\d)"), found => found.captures.join("−"))
#let fact(name) = minus(data.facts.at(name))
#let published(id) = minus(claims.at(id).published)
#let ours(id) = minus(claims.at(id).replicated)
#let single(id) = minus(claims.at(id).single_chain)
#let percent(share) = if share == "" [an undefined share] else [#calc.round(100 * float(share))%]
#let count(verdict) = data.audit.filter(row => row.verdict == verdict).len()

// The cell of a generated table, by the texts that its row begins with and by its column's name.
#let cell(name, keys, column) = {
  let (head, ..rows) = data.tables.at(name)
  let row = rows.find(row => row.slice(0, keys.len()) == keys)
  if row == none [not run] else { minus(row.at(head.position(each => each == column))) }
}

#let verdict(word) = {
  let colours = (reproduced: rgb("#00664b"), better: rgb("#0060a0"), differs: rgb("#b04500"))
  text(fill: colours.at(word, default: luma(90)), weight: if word == "differs" { "bold" } else { "regular" }, word)
}

#let ruled(cells, size: 8.5pt, columns: auto, words: auto, gap: 5pt) = {
  let (head, ..rows) = cells
  let wordy(k) = if words == auto { rows.any(row => type(row.at(k)) != str or row.at(k).match(regex("[A-Za-z]{3}")) != none) } else { k in words }
  let sides = range(head.len()).map(k => if wordy(k) { left } else { right })
  set text(size: size, number-width: "tabular", hyphenate: false)
  set par(justify: false, leading: 0.45em)
  table(
    columns: if columns == auto { head.len() } else { columns },
    align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top },
    stroke: none,
    inset: (x: gap, y: 2.6pt),
    table.header(table.hline(stroke: 0.8pt), ..head.map(strong), table.hline(stroke: 0.4pt)),
    ..rows.flatten().map(each => table.cell(breakable: false, if type(each) == str { minus(each) } else { each })),
    table.hline(stroke: 0.8pt),
  )
}

// The paper's tables and figures keep its numbers; ours are S1, S2 and so on.
#let captioned(name, kind, caption, body) = {
  let number = name.match(regex("^(?:table|figure)(\d)$"))
  let numbering = if number == none { (kind: "extra " + kind, numbering: n => [S#n]) } else {
    (kind: "paper " + kind, numbering: _ => number.captures.first())
  }
  let side = if kind == "table" { top } else { bottom }
  let title = if kind == "table" [Table] else [Figure]
  [#figure(body, supplement: title, caption: figure.caption(position: side, caption), ..numbering)#label(name)]
}

#let exhibit(name, body: auto, note: none, width: 90%) = {
  let (kind, caption) = data.exhibits.at(name)
  if body == auto and kind == "table" {
    let (head, ..rows) = data.tables.at(name)
    // Wide tables break their headings, or typst would break the cells.
    if head.len() > 7 { head = head.map(title => title.replace(" ", "\n", count: 1)) }
    body = if head.len() > 10 { ruled((head, ..rows), size: 7.5pt, gap: 3pt) } else { ruled((head, ..rows), gap: 4pt) }
  } else if body == auto { body = image(name + ".pdf", width: width) }
  show figure: set block(breakable: kind == "table" and data.tables.at(name).len() > 40)
  captioned(name, kind, [#caption #note], body)
}

#let side-by-side(..prefixes) = ruled(
  (("", "Published", "Replicated", "Single chain", "Verdict"),)
    + data.audit
      .filter(row => prefixes.pos().any(prefix => row.id.starts-with(prefix)))
      .map(row => (row.claim, row.published, row.replicated, row.single_chain, verdict(row.verdict))),
  words: (0, 4),
)

#let against-paper(name) = exhibit(name, body: side-by-side(name + "."))

#let two-crosstables(name) = {
  let short(cells) = (cells.first().map(head => head.replace(regex("^(\w)[\w.-]* ?"), found => found.captures.first())),) + cells.slice(1)
  let half(title, cells) = stack(spacing: 4pt, text(size: 9pt, emph(title)), ruled(short(cells), gap: 4pt))
  let halves = (half("Published", data.published.at(name)), half("Replicated", data.tables.at(name)))
  exhibit(name, body: grid(columns: 2, gutter: 2em, ..halves), note: [T: traditional; P: parameter-wise; M: mean; V: variance.])
}
