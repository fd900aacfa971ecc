// The sliders, the switches and the link. Each control returns a function that shows a view on it.

const find = (selector) => document.querySelector(selector)
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties)
  element.append(...children)
  return element
}
const nearest = (values, wanted) => values.reduce((best, value) => (Math.abs(value - wanted) < Math.abs(best - wanted) ? value : best))

// Face-on and edge-on must be exact, though sliders and links round.
function snapped(angle) {
  const right = (Math.round(angle / (Math.PI / 2)) * Math.PI) / 2
  return Math.abs(angle - right) < 1e-4 ? right : angle
}

// With a `grid`, the slider steps through its values. Otherwise it counts steps, so that it reaches both ends.
function slider({name, title, scale, span}, grid, change) {
  const steps = grid ? grid.length - 1 : Math.round((span.max - span.min) / span.step)
  const valueOf = (step) => (grid ? grid[step] : valueAt(scale.steps ? step : span.min + ((span.max - span.min) * step) / steps, scale))
  const stepOf = (value) => (grid ? grid.indexOf(value) : (steps * (positionOf(value, scale) - span.min)) / (span.max - span.min))
  const input = make("input", {type: "range", id: name, min: 0, max: steps, oninput: () => change({[name]: valueOf(+input.value)})})
  const box = typedBox(scale, (value) => queueMicrotask(() => change({[name]: value}, true)))
  find(".sliders").append(make("div", {className: "part slider"}, make("label", {htmlFor: name}, title), input, box.element))
  let shown
  return (view, typed) => {
    if (view[name] === shown && !typed) return
    input.value = Math.round(stepOf((shown = view[name])))
    box.show(shown)
    input.ariaValueText = `${box.input.value} ${scale.unit}`
  }
}

function button(element, isOn, press) {
  element.onclick = press
  return (view) => (element.ariaPressed = element.classList.toggle("bk-active", isOn(view)))
}

function controlsFor(setup, grid, present, change) {
  const added = (group, text) => find(`${group} .bk-btn-group`).appendChild(make("button", {className: "bk-btn"}, text))
  const names = setup.modes.map(({name}) => name)
  const modes = setup.modes.map(({name, colour}) => {
    const element = added(".modes", name)
    element.style.setProperty("--mode", colour)
    const toggled = () => names.filter((each) => present().modes.includes(each) !== (each === name))
    return button(element, (view) => view.modes.includes(name), () => change({modes: toggled()}))
  })
  const phases = Object.entries(setup.phases).map(([text, phase]) =>
    button(added(".segments", text), (view) => view.phase === phase, () => change({phase})))
  const switches = [...document.querySelectorAll("[type=checkbox]")].map((input) => {
    input.onchange = () => change({[input.name]: input.checked})
    return (view) => (input.checked = view[input.name])
  })
  const dark = button(find("#theme"), (view) => view.theme === "dark", () => change({theme: present().theme === "dark" ? "light" : "dark"}))
  const sliders = setup.sliders.map((each) => slider(each, each.name === "q" ? grid : null, change))
  return [...sliders, ...modes, ...phases, ...switches, dark]
}

// The names are the served page's.
function linkOf(view) {
  const word = (value) => (Array.isArray(value) ? value.join(",") || "none" : typeof value === "string" ? value : +(+value).toPrecision(10))
  return `?${Object.entries(view).map(([name, value]) => `${name}=${word(value)}`).join("&")}`
}

// Takes every good value of the address, and reports each bad one.
function fromLink(setup) {
  const oneOf = (choices) => (text) => {
    if (!Object.hasOwn(choices, text)) throw new RangeError(`it must be one of ${Object.keys(choices).join(", ")}`)
    return choices[text]
  }
  const among = (words) => oneOf(Object.fromEntries(words.map((word) => [word, word])))
  const truth = oneOf({1: true, 0: false, true: true, false: false})
  const mode = among(setup.modes.map(({name}) => name))
  const readers = {
    pade: truth,
    taylor: truth,
    phase: among(Object.values(setup.phases)),
    theme: among(Object.keys(setup.themes)),
    modes: (text) => (text === "none" ? [] : [...new Set(text.split(",").map(mode))]),
  }
  for (const {name, scale: {low, high}} of setup.sliders)
    readers[name] = (text) => {
      if (!(text.trim() && +text >= low && +text <= high * (1 + 2e-4))) throw new RangeError(`it must be a number from ${low} to ${+high.toPrecision(6)}`)
      return Math.min(+text, high)
    }
  const [values, problems] = [{}, []]
  for (const [name, text] of new URLSearchParams(location.search)) {
    try {
      if (Object.hasOwn(readers, name)) values[name] = readers[name](text)
    } catch (error) {
      problems.push(`The link's ${name} = “${text.slice(0, 60)}” was not used: ${error.message}.`)
    }
  }
  return [values, problems]
}
