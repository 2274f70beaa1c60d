// The look of report.pdf. `article.py` appends the text.
#set document(title: "Do the papers replicate?", author: "The kplib authors", date: none)
#set page(paper: "a4", margin: 2.2cm, numbering: "1")
#set text(size: 10.5pt, lang: "en", region: "gb")
#set par(justify: true)
#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.9em)
#show link: set text(fill: rgb("#223377"))

#set table(stroke: none, inset: (x: 4pt, y: 3pt))
#show table: set text(size: 8.5pt, top-edge: 0.66em) // the same for a sign from another font
#show table: set par(justify: false, leading: 0.45em)
#show table.cell.where(y: 0): strong
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.where(kind: table): set block(breakable: true)
#show figure.caption: it => block(sticky: it.position == top, width: 100%, align(left, text(
  size: 9.5pt, [#strong[#it.supplement #context it.counter.display(it.numbering).] #it.body],
)))

#let front(body) = align(center, block(below: 1em, text(size: 20pt, weight: "bold", body)))
#let notes(body) = block(above: 0.6em, width: 100%, align(left, text(size: 8pt, body)))

// A figure whose picture has its title cut off, since the caption repeats it.
#let picture(file, cut, caption) = figure(
  placement: auto,
  caption: caption,
  layout(room => box(clip: true, inset: (top: -cut * room.width), image(file, width: 100%))),
)

// Rules above, below and under the header; a light one above each row whose number is in `groups`.
#let ruled(header, cells, groups, ..options) = table(
  ..options,
  table.header(table.hline(stroke: 0.7pt), ..header, table.hline(stroke: 0.4pt)),
  ..groups.map(y => table.hline(y: y, stroke: 0.3pt + luma(190))),
  ..cells,
  table.hline(stroke: 0.7pt),
)

#let continued = state("continued", none) // the title of a table that is still running

// A paper's own table. Each cell is (our value, is it bold, the printed value), on two lines if `apart`.
#let beside(title, header, rows, groups, apart, ..options) = {
  show table: set text(size: 7pt)
  let shown((ours, bold, printed)) = {
    if bold { strong(ours) } else { ours }
    if printed != "" {
      if apart { linebreak() } else { "\u{a0}" }
      text(fill: luma(70), printed)
    }
  }
  let starts = (1, ..groups, rows.len() + 1)
  let cells = for (start, end) in starts.windows(2).filter(((start, end)) => start < end) {
    let group = rows.slice(start - 1, end - 1)
    // One cell beside the whole group keeps it on one page.
    (table.cell(rowspan: group.len(), breakable: false, shown(group.first().first())),)
    for row in group { row.slice(1).map(shown) }
  }
  continued.update(title)
  ruled(header, cells, groups, inset: (x: 2.5pt, y: 2pt), ..options)
  continued.update(none)
}

#let appendices(body) = {
  counter(heading).update(0)
  counter(figure.where(kind: table)).update(0)
  set heading(numbering: "A.1")
  set page(margin: (x: 1.5cm, y: 2cm), header: context if continued.get() != none {
    text(size: 9pt, emph[#continued.get() (continued)])
  })
  set figure(numbering: number => "B" + str(number))
  body
}
