// A box beside a slider, to read its value and to type one. A `scale` is {name, low, high, unit, steps}.
// With `steps`, the slider counts that many equal ratios from low to high. An angle's unit is "°", and it runs in radians.
const DEGREE = Math.PI / 180

export function valueAt(position, {low, high, steps}) {
  if (!steps) return position
  return +(low * (high / low) ** (position / steps)).toPrecision(Number.isInteger(position) ? 3 : 9)
}

export function positionOf(value, {low, high, steps}) {
  return steps ? (steps * Math.log(value / low)) / Math.log(high / low) : value
}

const written = (value, {unit}) => `${+(+(unit === "°" ? value / DEGREE : value).toFixed(6)).toPrecision(5)}`.replace("-", "−")

// The number that `text` means, or an error that says what is allowed.
export function parse(text, scale) {
  const {name, low, high, unit} = scale
  const thousands = high >= 1000 && /^\d+,\d{3}\b/.test(text.trim())  // any other comma is a decimal one
  const plain = text.trim().replace("−", "-").replace(",", thousands ? "" : ".")
  const [, digits, suffix] = plain.match(/^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i) ?? []
  const factors = unit === "°" ? {"": DEGREE, "°": DEGREE, deg: DEGREE, rad: 1} : {"": 1, [unit]: 1}
  const value = digits * factors[suffix]
  const rounding = suffix === "rad" ? 2e-3 : 1e-12  // π is typed to a few decimals
  if (value >= low && value <= high + rounding) return Math.min(value, high)
  const range = `${written(low, scale)} to ${written(high, scale)}${/^\w/.test(unit) ? " " : ""}${unit}`
  const hint = name === "q" && value > 0 && value < 1 ? ` It is the heavier mass over the lighter: use ${written(1 / value, scale)}.` : ""
  throw new RangeError(`“${text.trim().slice(0, 20)}” was not used: ${name} must be a number from ${range}.${hint}`)
}

// Returns the element, and `show`, which is to be called with each new value. `take` gets the typed ones.
export function typedBox(scale, take) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties)
  const input = make("input", {ariaLabel: `Value of ${scale.name}`, spellcheck: false, autocomplete: "off", enterKeyHint: "done"})
  const [radians, problem] = [make("small"), make("p", {className: "problem", role: "alert"})]
  const element = make("div", {className: "typed"})
  element.append(radians, input, make("span", {textContent: scale.unit}))
  let current
  function show(value) {
    current = value
    Object.assign(input, {value: written(value, scale), ariaInvalid: null})
    radians.textContent = scale.unit === "°" ? `${value.toFixed(2)} rad` : ""
    problem.remove()
  }
  function submit() {
    try {
      if (input.value.trim() && input.value !== written(current, scale)) take((current = parse(input.value, scale)))
      show(current)
    } catch (error) {
      input.ariaInvalid = "true"
      element.append(Object.assign(problem, {textContent: error.message}))
    }
  }
  input.addEventListener("focus", () => input.select())
  input.addEventListener("blur", () => (input.ariaInvalid ? show(current) : submit()))  // the box never lies for long
  input.addEventListener("input", () => (input.ariaInvalid = null))
  input.addEventListener("keydown", (event) => {
    if (event.key === "Enter") submit()
    if (event.key === "Escape" && input.value !== written(current, scale)) {
      event.stopPropagation()
      show(current)
    }
  })
  problem.addEventListener("click", () => show(current))
  return {element, input, show}
}

// Gives a box to each Bokeh slider, present or future, that has a scale in its `tags`. `moved` hears of them all,
// until `signal` is aborted.
export function addBoxes(moved, signal) {
  addEventListener("phenomhm-slider", moved, {signal})
  function add(view) {
    const {model} = view
    const [scale] = model.tags
    if (!scale?.name) return
    const show = () => {
      const value = valueAt(model.value, scale)
      view.box.show(value)
      view.slider_el.querySelector(".noUi-handle").ariaValueText = `${written(value, scale)} ${scale.unit}`
      dispatchEvent(new Event("phenomhm-slider"))
    }
    if (!view.box) {
      view.box = typedBox(scale, (value) => (model.value = positionOf(value, scale)))
      view.on_change(model.properties.value, show)
    }
    view.box.input.disabled = model.disabled
    view.slider_el.querySelector(".noUi-handle").ariaLabel = model.title
    view.shadow_el.append(view.box.element)
    show()
  }
  // A slider empties itself whenever it is rendered, and has no signal for that.
  const {prototype} = Bokeh.Models.Slider.prototype.default_view
  prototype.renderWithoutBox ??= prototype.render  // a notebook may show several dashboards
  prototype.render = function () {
    this.renderWithoutBox()
    add(this)
  }
  for (const view of Bokeh.index.all_views()) if (view.model.type === "Slider" && view.slider_el) add(view)
}
