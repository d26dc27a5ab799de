#let report = json(bytes(sys.inputs.report))
#let (ink, soft, rule, main) = (rgb("#1d2733"), rgb("#5b6877"), rgb("#d9dfe5"), rgb("#0b7a75"))
#let colours = (plain: ink, note: soft, warning: rgb("#8a4b00"), requirement: ink, pass: main, fail: rgb("#b3261e"))
#let short = report.is_short
#let small(body) = text(8pt, soft, body)

#set document(title: report.title + ": " + report.subject)
#set text(if short { 8.5pt } else { 9.5pt }, ink, font: report.fonts, ligatures: false, number-type: "lining")
#set par(leading: if short { 0.42em } else { 0.5em }, spacing: if short { 0.6em } else { 0.7em })
#set page(
  paper: if report.letter_paper { "us-letter" } else { "a4" },
  margin: if short { (x: 15mm, top: 14mm, bottom: 14mm) } else { (x: 17mm, top: 19mm, bottom: 17mm) },
  header: context if here().page() > 1 { small[#report.title.clusters().slice(0, calc.min(80, report.title.clusters().len())).join() #h(1fr) #report.subject] },
  footer: context small[#report.footer #h(1fr) Page #here().page() of #counter(page).final().first()],
)
#set heading(numbering: "1.1")
#show heading.where(level: 1): it => block(
  above: if short { 0.8em } else { 1.4em }, below: if short { 0.45em } else { 0.7em },
  width: 100%, stroke: (bottom: 1pt + main), inset: (bottom: 3pt), sticky: true, text(if short { 10pt } else { 12pt }, main, it),
)
#show heading.where(level: 2): set text(10.5pt)

#let paragraph(words, style) = if style == "plain" { par(words) } else if style == "lead" { block(sticky: true, words) } else if style == "note" {
  par(text(0.9em, soft, words))
} else {
  let colour = colours.at(style)
  block(
    width: 100%, inset: (x: 6pt, y: if short { 3pt } else { 4pt }), fill: colour.lighten(92%), stroke: (left: 2pt + colour), breakable: false,
    above: if style == "requirement" { 0pt } else { auto },
    text(colour, weight: if style in ("pass", "fail") { "bold" } else { "regular" }, words),
  )
}

#let formula(source) = math.equation(math.display(eval(source, mode: "math")))

#let fitted(body, width) = {
  let natural = measure(body).width
  if natural > width { box(scale(width / natural * 100%, reflow: true, box(width: natural + 1pt, body))) } else { box(body) }
}

// One line if it fits; else it breaks before an equals sign, and a part that is still too long shrinks.
#let working(step) = layout(size => {
  let (symbol, ..rest) = step.parts
  let head = formula(symbol + " space")
  let room = size.width - measure(head).width - 2pt
  let (lines, current) = ((), none)
  for (index, part) in rest.enumerate() {
    let piece = text(if index == rest.len() - 1 { main } else { ink }, formula("= " + part + " space"))
    if current != none and measure(current + piece).width > room { lines.push(current); current = none }
    current += piece
  }
  lines.push(current)
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let rows = lines.enumerate().map(((index, line)) => box(if index == 0 { head } else { hide(head) }) + fitted(line, room))
  let asides = step.asides.map(aside => fitted(text(8pt, soft, math.equation(eval(aside, mode: "math"))), size.width))
  stack(spacing: 4.5pt, ..rows, ..asides)
})

// The last `b.kept_steps` steps stay with what follows them, so that a report never ends on a nearly empty page.
#let calculation(b) = {
  block(sticky: true, above: 9pt, below: 7pt, grid(
    columns: (1fr,) * 4, row-gutter: 7pt, column-gutter: 6pt,
    ..b.inputs.map(((source, note)) => stack(spacing: 4pt, text(9pt, formula(source)), text(7.5pt, soft, note))),
  ))
  for (index, step) in b.steps.enumerate() {
    block(spacing: 0pt, breakable: false, sticky: index >= b.steps.len() - b.kept_steps, grid(
      columns: (36mm, 1fr), align: horizon, inset: (y: 4.5pt, right: 4pt), stroke: (top: 0.4pt + rule),
      text(8.5pt)[#step.note \ #text(7.5pt, soft, step.source)], working(step),
    ))
  }
  if b.verdict != none { block(sticky: b.is_near_the_end, paragraph(..b.verdict.slice(0, 2))) }
}

#let listing(b) = {
  let sides = b.align.clusters().map(side => if side == "r" { right } else { left })
  let styled(index, cell) = {
    let style = b.styles.at(index, default: "plain")
    text(colours.at(style), weight: if style == "plain" { "regular" } else { "bold" }, cell)
  }
  set text(if short { 8pt } else { 9pt })
  let body = table(
    columns: sides.len(), align: sides, inset: (x: 4.5pt, y: if short { 1.6pt } else { 3pt }),
    stroke: (_, y) => (bottom: if y == 0 { 0.8pt + ink } else { 0.4pt + rule }),
    table.header(..b.headers.map(strong)),
    ..b.rows.enumerate().map(((index, row)) => row.map(cell => styled(index, cell))).flatten(),
  )
  context {
    // With its heading, a table of up to 200 mm fits on an A4 or a Letter page.
    let is_whole = b.rows.len() <= 12 or (b.keep_whole and measure(body, width: 176mm).height < 200mm)
    block(above: 0.9em, below: 0.9em, breakable: not is_whole, body)
  }
}

#text(if short { 15pt } else { 18pt }, weight: "bold", report.title)

#text(1.15em, soft, report.subject)

#table(
  columns: (1.4fr, 1fr, 1fr), stroke: 0.5pt + rule, inset: if short { 3.5pt } else { 5pt },
  ..report.header.map(((label, value)) => [#small(label) \ #value#sym.space.nobreak]),
)

#for b in report.blocks {
  if b.kind == "Heading" and b.level == 1 { heading(b.text) }
  else if b.kind == "Heading" {
    block(above: 1.4em, sticky: true, grid(columns: (auto, 1fr), column-gutter: 8pt, align: (left + bottom, right + bottom), heading(level: 2, b.text), small(b.aside)))
  }
  else if b.kind == "Text" { paragraph(b.text, b.style) }
  else if b.kind == "Facts" { grid(columns: 2, column-gutter: 12pt, row-gutter: 0.53em, ..b.rows.map(((label, value)) => (text(soft, label), value)).flatten()) }
  else if b.kind == "Tabular" { if b.rows.len() > 0 { listing(b) } }
  else if b.kind == "Picture" {
    grid(columns: b.drawings.map(((_, share)) => share * 100%), align: horizon, ..b.drawings.map(((svg, _)) => image(bytes(svg), format: "svg", width: 100%)))
  }
  else { calculation(b) }
}
