#let report = json(bytes(sys.inputs.report))
#let (ink, grey, red, pale) = ("#26415e", "#566270", "#b5443c", "#eef3f7").map(rgb)

#set document(title: report.title, date: none)
// With no ligatures, a name can be searched for and copied as it was typed.
#set text(size: 10pt, lang: "en", font: "Libertinus Serif", ligatures: false, number-width: "tabular")
#set par(spacing: 1em)
#set page(
  paper: "a4",
  margin: (x: 1.8cm, y: 2cm),
  header: text(size: 9pt, grid(
    columns: (1fr, auto),
    gutter: 1em,
    text(fill: ink, weight: "bold", report.owner), text(fill: red, weight: "bold", report.status),
  )),
  footer: context text(size: 8pt, fill: grey, grid(
    columns: (1fr, auto),
    gutter: 1em,
    (report.title, report.unit).filter(each => each != "").join(". "), [Page #counter(page).display("1 of 1", both: true)],
  )),
)
#show heading: set text(fill: ink)
#show heading.where(level: 1): it => block(above: 1.6em, width: 100%, sticky: true, inset: (bottom: 0.35em), stroke: (bottom: 1pt + ink), it.body)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 1.5em, below: 0.6em)

// A very long word may break anywhere, or it would run over its neighbours.
#show regex("\S{24,}"): it => it.text.clusters().map(box).join(h(0pt, weak: true))

#let titled(part) = if part.title != "" { heading(level: 2, part.title) }

#let picture(part) = block(breakable: false, above: 1em, {
  titled(part)
  image(bytes(part.svg), format: "svg", width: 100%)
  align(right, text(size: 8pt, fill: grey, part.legend.map(((name, colour)) => box[#box(square(size: 6pt, fill: rgb(colour))) #name]).join(h(1em))))
})

#let grid-of(part, room) = {
  let width = part.heads.len()
  let head(text-of, ..more) = table.cell(..more, text(weight: "bold", fill: ink, text-of))
  let top = if part.spans == () { 0 } else { 1 }
  let row(cells, role) = if role == "heading" {
    table.cell(colspan: width, fill: pale, strong(cells.first()))
  } else {
    cells.map(each => table.cell(breakable: each.len() > 600, if role == "total" { strong(each) } else { each }))
  }
  block(above: 1.5em, width: if width == 2 and part.right.last() { 75% } else { 100% }, breakable: part.rows.len() > 24 or part.rows.flatten().map(str.len).sum(default: 0) > 1500, {
    titled(part)
    set text(size: calc.max(6.5, calc.min(9, 9 * room / part.letters)) * 1pt)
    table(
      columns: part.widths.map(each => each * 1fr),
      inset: (x: 3pt, y: 3.6pt),
      align: (x, y) => (if part.right.at(x) { right } else { left }) + (if y <= top { bottom } else { std.top }),
      stroke: (_, y) => (bottom: if y == top { 0.7pt + ink } else if y > top { 0.3pt + luma(200) }),
      table.header(
        ..part.spans.map(((title, count)) => head(title, colspan: count, align: center, fill: if title != "" { pale }, stroke: (x: 2pt + white))),
        ..part.heads.map(head),
      ),
      ..part.rows.zip(part.roles).map(((cells, role)) => row(cells, role)).flatten(),
    )
    if part.note != "" { block(above: 0.5em, text(size: 8pt, fill: grey, part.note)) }
  })
}

#let show-all(parts, room: 112, plot: 78%) = {
  let at = 0
  while at < parts.len() {
    let part = parts.at(at)
    if "svg" in part and at + 1 < parts.len() and "svg" in parts.at(at + 1) {
      grid(columns: (1fr, 1fr), gutter: 1.5em, picture(part), picture(parts.at(at + 1)))
      at += 1
    } else if "svg" in part {
      block(width: plot, picture(part))
    } else if "rows" in part {
      grid-of(part, room)
    } else {
      titled(part)
      if part.is_prose { for each in part.items { par(each) } } else { list(..part.items) }
    }
    at += 1
  }
}

#text(size: 19pt, weight: "bold", fill: ink, report.title)

#text(fill: grey, report.subtitle)

#text(size: 11.5pt, report.answer)

#show-all(report.front, plot: 70%)
#if report.front != () { pagebreak() }

#for section in report.sections {
  let body = {
    heading(level: 1, section.title)
    show-all(section.blocks, room: if section.is_wide { 168 } else { 112 })
  }
  if section.is_wide { page(flipped: true, body) } else { body }
}
