// Marks the point of a line that is nearest to the pointer, and reads it out. A line's `tags` hold its name.
const SUPERSCRIPTS = {"-": "⁻", ..."⁰¹²³⁴⁵⁶⁷⁸⁹"}

function printed(value) {
  if (!value || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6)) return `${+value.toPrecision(4)}`.replace("-", "−")
  const [digits, power] = value.toExponential(2).split("e")
  return `${digits.replace("-", "−")} × 10${[...`${+power}`].map((sign) => SUPERSCRIPTS[sign]).join("")}`
}

// An axis labelled "frequency f [Hz]" reads "frequency f = 45.6 Hz". A plot with no labels is a polar one.
function readings(figure, x, y) {
  const labels = [figure.below[0].axis_label, figure.left[0].axis_label]
  if (!labels.some(Boolean))
    return [`ι = ${Math.round((Math.abs(Math.atan2(x, y)) * 180) / Math.PI)}°`, `${Math.hypot(x, y).toFixed(2)} of its peak`]
  return [x, y].map((value, axis) => {
    const [, name, unit = ""] = labels[axis].match(/^(.*?)(?: \[(.*)\])?$/)
    return `${name} = ${printed(value)} ${/^10/.test(unit) ? "× " : ""}${unit}`
  })
}

function nearest(view, pointer) {
  const {x_scale, y_scale, bbox} = view.frame
  let best = {distance: Infinity}
  for (const {visible, tags, glyph, data_source} of view.model.renderers) {
    if (!visible || !tags[0]?.name) continue
    const [xs, ys] = [glyph.x, glyph.y].map(({field}) => data_source.get_column(field))
    const [sxs, sys] = [x_scale.v_compute(xs), y_scale.v_compute(ys)]
    sxs.forEach((sx, i) => {
      const distance = Math.hypot(sx - pointer.sx, sys[i] - pointer.sy)
      if (distance <= best.distance && bbox.contains(sx, sys[i]))
        best = {distance, sx, sy: sys[i], x: xs[i], y: ys[i] - tags[0].zero, name: tags[0].name, colour: glyph.line_color.value}
    })
  }
  return best
}

function mark(view) {
  const dot = Object.assign(document.createElement("div"), {className: "readout"})
  dot.style.cssText = `position: absolute; z-index: 100; width: 0.7em; height: 0.7em; translate: -50% -50%;
    border-radius: 50%; outline: 2px solid var(--card); font-size: var(--key, 13px); pointer-events: none`
  dot.appendChild(document.createElement("div")).style.cssText = `position: absolute; padding: 0.3em 0.6em;
    border: 1px solid var(--rule); border-radius: 6px; background: var(--card); color: var(--ink); white-space: pre;
    font-family: system-ui, sans-serif`
  return view.shadow_el.appendChild(dot)
}

const marks = (globalThis.phenomhmMarks ??= new WeakMap())

// Bokeh calls this with the pointer's moves over a figure, when it leaves, and with a figure that has a new picture.
export default (_, event, __, {index}) => {
  const figure = event.origin ?? event
  marks.get(figure)?.remove()
  if (event.event_name !== "mousemove") return
  const view = index.find_one(figure)
  const {name, colour, x, y, sx, sy} = view.frame.bbox.contains(event.sx, event.sy) ? nearest(view, event) : {}
  if (!name) return
  const dot = mark(view)
  marks.set(figure, dot)
  Object.assign(dot.style, {left: `${sx}px`, top: `${sy}px`, background: colour})
  const [right, low] = [sx > view.bbox.width / 2, sy > view.bbox.height / 2]
  dot.firstChild.style.inset = [!low, right, low, !right].map((near) => (near ? "1em" : "auto")).join(" ")
  dot.firstChild.textContent = [name, ...readings(figure, x, y)].join("\n")
}
