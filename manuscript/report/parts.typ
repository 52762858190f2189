// The report's building blocks. `data.json` is written by `pwcoclust.replication.report`.
#let data = json("data.json")
#let has-jester = "table7" in data.exhibits

#let minus(text) = text.replace(regex("(^|[ (])-(\d)"), found => found.captures.join("−"))

// Computed prose. *Stars* are bold and [[name]] is a reference; nothing else in it is markup.
#let said(text) = for (k, part) in minus(text).split("*").enumerate() {
  let pieces = part.split(regex("\\[\\[|\\]\\]")).enumerate()
  let body = pieces.map(((j, piece)) => if calc.odd(j) { ref(label(piece)) } else { piece.replace("'", "’") }).join()
  if calc.odd(k) { strong(body) } else { body }
}
#let passage(name) = said(data.passages.at(name))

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
  let (kind, caption, ..) = data.exhibits.at(name)
  if body == auto and kind == "table" {
    let (head, ..rows) = data.tables.at(name)
    // Wide tables break their headings, or typst would break the cells.
    if head.len() > 6 { head = head.map(title => title.replace(" ", "\n", count: 1)) }
    body = if head.len() > 7 { ruled((head, ..rows), size: 7.5pt, gap: 2.5pt) } else { ruled((head, ..rows), gap: 4pt) }
  } else if body == auto { body = image(name + ".pdf", width: width) }
  show figure: set block(breakable: kind == "table" and data.tables.at(name).len() > 24)
  captioned(name, kind, [#caption #note], body)
}

#let side-by-side(..prefixes) = ruled(
  (("", "Published", "Default", "Accepts", "Verdict", "Single chain", "Accepts", "Verdict"),)
    + data.audit
      .filter(row => prefixes.pos().any(prefix => row.id.starts-with(prefix)))
      .map(row => (
        row.claim + if row.kind == "evidence" { " †" },
        row.published,
        ..(row.replicated, row.interval, verdict(row.verdict)),
        ..(row.single_chain, row.single_chain_interval, verdict(row.single_chain_verdict)),
      )),
  words: (0, 4, 7),
  size: 7.5pt,
  gap: 3.8pt,
  columns: (1fr,) + 7 * (auto,),
)

#let against-paper(name) = exhibit(name, body: side-by-side(name + "."))

#let two-crosstables(name) = {
  let short(cells) = (cells.first().map(head => head.replace(regex("^(\w)[\w.-]* ?"), found => found.captures.first())),) + cells.slice(1)
  let half(title, cells) = stack(spacing: 4pt, text(size: 9pt, emph(title)), ruled(short(cells), gap: 4pt))
  let halves = (half("Published", data.published.at(name)), half("Replicated", data.tables.at(name)))
  exhibit(name, body: grid(columns: 2, gutter: 2em, ..halves), note: [T: traditional; #if name == "table7" [M: mean; V: variance] else [P: parameter-wise]. Our clusters carry the numbers of Figures 5 and 6.])
}
