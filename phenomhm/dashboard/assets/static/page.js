// The page: one view, which the controls change and everything else follows.

const setup = JSON.parse(find("#data").textContent)
const tables = await unpacked(setup)
const grid = tables.rows.map(({q}) => q)
let view = setup.view
let figures, theme, drawing, addressTimer

function say(problems) {
  find(".alert p").textContent = problems.join("\n")
  find(".alert").hidden = !problems.length
}

// `typed` values may fall between the mass ratios that the page has.
function change(values, typed = false, problems = []) {
  const q = nearest(grid, values.q ?? view.q)
  if (Math.abs(q - (values.q ?? q)) > 1e-6) problems = [...problems, `This page does not have q = ${values.q}, so it shows the nearest, ${q}.`]
  if (problems.length) say(problems)
  if (figures && values.phase && values.phase !== view.phase) figures.phase.fit += 1
  view = {...view, ...values, q}
  for (const angle of ["inclination", "phi0"]) view[angle] = snapped(view[angle])
  for (const show of controls) show(view, typed)
  redraw()
  clearTimeout(addressTimer)
  // Browsers limit how often the address may change, and a course site's frame may forbid it.
  addressTimer = setTimeout(() => {
    try {
      history.replaceState(null, "", linkOf(view))
    } catch {}
  }, 200)
}

function showReadouts(row) {
  const readouts = find(".readouts")
  readouts.innerHTML = row.readouts
  for (const number of readouts.querySelectorAll("data"))
    number.textContent = (number.value * (view.total_mass / tables.total_mass) ** number.dataset.power).toFixed(number.dataset.digits)
  const applies = {off: !view.modes.length, face_on: view.inclination % Math.PI === 0, edge_on: view.inclination === Math.PI / 2}
  const notes = [...row.notes, ...Object.keys(applies).filter((key) => applies[key]).map((key) => setup.notes[key])]
  readouts.firstChild.after(...notes.map((note) => make("p", {className: "note"}, note)))
}

async function useTheme() {
  theme = view.theme
  for (const [name, value] of Object.entries(setup.themes[theme])) document.body.style.setProperty(name, value)
  figures?.remove()
  figures = await Figures.embedded(setup, tables, theme, redraw)
  const {low, high} = setup.sliders[1].scale
  const within = (x, least, most) => Math.min(Math.max(Math.round(x), least), most)
  figures.onMapClick((mass, degrees) => change({total_mass: within(mass, low, high), inclination: (within(degrees, 0, 180) * Math.PI) / 180}))
}

// Changes that come together are drawn once.
function redraw() {
  drawing ??= Promise.resolve().then(async () => {
    while (theme !== view.theme) await useTheme()
    drawing = undefined
    const row = tables.rows[grid.indexOf(view.q)]
    figures.draw(view, row)
    showReadouts(row)
    find(".sketch").innerHTML = sketch({...view, ...setup.spins})
    document.body.dataset.view = linkOf(view)
  })
}

const controls = controlsFor(setup, grid, () => view, change)
find(".alert button").onclick = () => say([])
const [values, problems] = fromLink(setup)
change(values, false, problems)
