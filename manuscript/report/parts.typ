// The page, the tables and the figures of both documents.
#import "numbers.typ": *

#let paper-title = "“Parameter-Wise Co-Clustering for High-Dimensional Data”"
#let has(study) = study in data.studies and study not in data.users_studies
#let has-jester = has("jester")
#let has-limits = "limits" in data.exhibits

// Whether most of the traditional searches on Jester would print the published size, had they been halted.
#let halt-explains = has-jester and rising(
  0.75 * fact("jester.resamples.count"),
  fact("jester.resamples.at_published_stop.halted"),
)

// Whether the weakest correlation already leads to too many row clusters, and none does not.
#let correlated(metric, ..wanted) = mean("dependence", metric, protocol: "restart", n: 1000, ..wanted)
#let oversplits = rising(correlated("chosen_rows", correlation: 0), 3.5, correlated("chosen_rows", correlation: 0.05))

#let layout(kind, body) = {
  set document(title: kind + " " + paper-title, date: none)
  set page(paper: "a4", margin: (x: 2.3cm, y: 2.6cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 11pt)
  set par(justify: true, leading: 0.72em)
  set heading(numbering: if data.document == "article" { "1.1" } else { (..parts) => "S" + numbering("1.1", ..parts) })
  set bibliography(style: "apa")
  show heading: set block(above: 1.4em, below: 0.8em)
  show heading.where(level: 1): set text(size: 13pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show par: it => block(breakable: false, it)  // or floats could come between the halves of a sentence
  show bibliography: set text(size: 9.5pt)
  show figure: set block(above: 1.3em, below: 1.3em)
  show figure.caption: it => block(width: 94%, sticky: true, align(left, text(size: 9.5pt)[
    *#it.supplement #context it.counter.display(it.numbering).* #it.body
  ]))
  align(center)[
    #text(size: 16pt, weight: "bold", hyphenate: false, par(justify: false)[#kind \ #paper-title])
    #text(size: 11pt)[The pwcoclust project]
  ]
  let notice(words) = block(width: 100%, inset: 8pt, fill: rgb("#fdf0dc"), words)
  for name in data.stored { notice[*#name could not be rerun.* Its results here are the stored ones.] }
  if not has-jester { notice[*Jester is left out:* neither its data nor stored results were available.] }
  body
}

#let verdict(words) = {
  let (green, blue, orange) = (rgb("#00664b"), rgb("#0060a0"), rgb("#b04500"))
  let colours = (
    "reproduced": green, "replicated": green, "better": blue, "partly replicated": blue,
    "differs": orange, "not replicated": orange,
  )
  text(fill: colours.at(words, default: luma(90)), words)
}

// A table with three rules. Columns of words, which are found unless `words` lists them, are aligned left.
#let ruled(cells, size: 9pt, columns: auto, words: auto, gap: 5pt, air: 2.6pt) = {
  let (head, ..rows) = cells
  let is-wordy(cell) = type(cell) != str or cell.match(regex("[A-Za-z]{3}")) != none
  let wordy(k) = if words == auto { rows.any(row => is-wordy(row.at(k))) } else { k in words }
  let sides = range(head.len()).map(k => if wordy(k) { left } else { right })
  set text(size: size, number-width: "tabular", hyphenate: false)
  set par(justify: false, leading: 0.45em)
  table(
    columns: if columns == auto { head.len() } else { columns },
    align: (x, y) => sides.at(x) + if y == 0 { bottom } else { top },
    stroke: none,
    inset: (x: gap, y: air),
    table.header(table.hline(stroke: 0.8pt), ..head.map(strong), table.hline(stroke: 0.4pt)),
    ..rows.flatten().map(each => table.cell(breakable: false, if type(each) == str { minus(each) } else { each })),
    table.hline(stroke: 0.8pt),
  )
}

// The paper's tables and figures keep its numbers. The article's own get letters, and the supplement's an S.
#let captioned(name, kind, caption, body, placement: none) = {
  let number = name.match(regex("^(?:table|figure)(\d)$"))
  let own = if data.document == "article" { "A" } else { n => [S#n] }
  let numbering = if number == none { (kind: "extra " + kind, numbering: own) } else {
    (kind: "paper " + kind, numbering: _ => number.captures.first())
  }
  let (side, title) = if kind == "table" { (top, [Table]) } else { (bottom, [Figure]) }
  let caption = figure.caption(position: side, caption)
  [#figure(body, supplement: title, caption: caption, placement: placement, ..numbering)#label(name)]
}

#let exhibit(name, body: auto, note: none, width: 100%, placement: none) = if name in data.exhibits {
  let (kind, caption, ..) = data.exhibits.at(name)
  let is-long = body == auto and kind == "table" and data.tables.at(name).map(row => calc.max(7, row.len())).sum() > 24 * 7
  if body == auto and kind == "table" {
    let (head, ..rows) = data.tables.at(name)
    // Wide tables break their headings, or typst would break the cells.
    if head.join().len() > 85 { head = head.map(title => title.replace(regex(", | (?:over) "), m => m.text.trim(at: end) + "\n", count: 1)) }
    if head.len() > 7 { head = head.map(title => title.replace(" ", "\n", count: 1)) }
    // One with too many columns goes on below, where the columns up to the method's are repeated.
    let n-keys = head.position(title => title == "Method")
    n-keys = if n-keys == none { 1 } else { n-keys + 1 }
    let values = range(n-keys, head.len())
    let longest(k) = calc.max(6, ..head.at(k).split().map(str.len), ..rows.map(row => calc.min(row.at(k).len(), 24)))
    let n-parts = calc.ceil(values.map(longest).sum(default: 1) / calc.max(24, 112 - range(n-keys).map(longest).sum()))
    let part(own) = {
      let cells = (head, ..rows).map(row => row.slice(0, n-keys) + own.map(k => row.at(k)))
      if head.len() > 7 { ruled(cells, size: 7.5pt, gap: 2.5pt) } else { ruled(cells) }
    }
    body = if n-parts < 2 { part(values) } else { values.chunks(calc.ceil(values.len() / n-parts)).map(part).join() }
  } else if body == auto { body = image(name + ".pdf", width: width) }
  show figure: set block(breakable: is-long)
  captioned(name, kind, [#caption.replace("'", "’") #note], body, placement: placement)
}

// A table whose first column names the source, as its parts side by side.
#let by-source(name, note: none, heading: title => title, size: 9pt, gap: 4pt, shared-first: false) = if name in data.tables {
  let (head, ..rows) = data.tables.at(name)
  let sources = rows.map(row => row.first()).dedup()
  let part((place, source)) = {
    let from = if shared-first and place > 0 { 2 } else { 1 }
    let cells = (head.map(heading), ..rows.filter(row => row.first() == source)).map(row => row.slice(from))
    stack(spacing: 4pt, text(size: 9pt, emph(source)), ruled(cells, size: size, gap: gap))
  }
  exhibit(name, note: note, body: grid(columns: sources.len(), gutter: 1.3em, ..sources.enumerate().map(part)))
}
