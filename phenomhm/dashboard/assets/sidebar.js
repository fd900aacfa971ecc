// Follows typed.js and sketch.js in one module. The sketch reads the sliders, so it never waits for the server.

// Bokeh's lists and sliders throw if a change reaches them before they are first rendered, as when a drawer is still
// opening, and the rest of that update is then lost. Rendering reads the present values, so they can ignore it.
function ignoreEarlyChanges() {
  for (const [type, element] of [["Select", "input_el"], ["Slider", "slider_el"]]) {
    const {prototype} = Bokeh.Models[type].prototype.default_view
    prototype.onAnyChange ??= prototype.on_change
    prototype.on_change = function (properties, react, ...options) {
      this.onAnyChange(properties, () => this[element] && react(), ...options)
    }
  }
}

export function render({model, view}) {
  const picture = document.createElement("div")
  const listening = new AbortController(), {signal} = listening
  model.on("remove", () => listening.abort())
  const draw = () => {
    const sliders = [...Bokeh.index.all_views()].filter((each) => each.box && each.root === view.root)
    const shown = sliders.map((each) => [each.model.css_classes.at(-1), each.model.value])
    const values = Object.fromEntries(shown.filter(([name]) => model.sliders.includes(name)))
    if (["q", "inclination", "phi0"].every((name) => name in values)) picture.innerHTML = sketch(values)
  }
  let frame
  const soon = () => {
    cancelAnimationFrame(frame)
    frame = requestAnimationFrame(draw)
  }
  ignoreEarlyChanges()
  addBoxes(soon, signal)
  model.on("sliders", soon)
  addEventListener("keydown", (event) => event.key === "Escape" && model.send_msg("escape"), {signal})

  let lettering = 1.8  // on a laptop
  const measure = () => {
    const suited = Math.round(5 * Math.min(innerWidth / 760, innerHeight / 425)) / 5
    if (suited !== lettering) model.send_msg((lettering = suited))
  }
  addEventListener("resize", measure, {signal})
  measure()
  return picture
}
