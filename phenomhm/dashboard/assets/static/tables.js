// The tables hold each curve at one total mass. The mass only rescales the axes, and the angles only weight the sum.
const FINEST = 0.06  // radians of orbit between the strain's points
const MASS_POWERS = {amplitude: 2, time: 1, residual: 0, raw: 0}  // how each kind of curve scales

// The inverse of files/packing.py.
async function unpacked({tree, numbers}) {
  const text = atob(numbers)
  const deflated = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i)
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"))
  const shuffled = new Uint8Array(await new Response(stream).arrayBuffer())
  const [bytes, count] = [new Uint8Array(shuffled.length), shuffled.length / 4]
  for (let byte = 0; byte < 4; byte++) for (let i = 0; i < count; i++) bytes[4 * i + byte] = shuffled[byte * count + i]
  const floats = new Float32Array(bytes.buffer)
  const nested = (at, [length, ...rest]) =>
    rest.length ? Array.from({length}, (_, i) => nested(at + i * rest.reduce((a, b) => a * b), rest)) : floats.subarray(at, at + length)
  const restored = (value) => {
    if (!value || typeof value !== "object") return value
    if (value.shape) return nested(value.at, value.shape)
    return Array.isArray(value) ? value.map(restored) : Object.fromEntries(Object.entries(value).map(([key, each]) => [key, restored(each)]))
  }
  return restored(tree)
}

// The value at a fractional index.
function between(values, place) {
  const i = Math.min(Math.floor(place), values.length - 2)
  return place === i ? values[i] : values[i] + (place - i) * (values[i + 1] - values[i])
}

const placeIn = (masses, mass) => ((masses.length - 1) * Math.log(mass / masses[0])) / Math.log(masses.at(-1) / masses[0])

// The indices of ascending `values` that cover [low, high].
function covering(values, low, high) {
  const last = values.findIndex((value) => value >= high)
  return [Math.max(values.findLastIndex((value) => value <= low), 0), last < 0 ? values.length : last + 1]
}

// A frame and its core. `logarithmic` says which of the four sides are, as the axes are.
function boxesAt(tables, boxes, mass, logarithmic) {
  const masses = tables.frame_masses
  const i = Math.min(Math.floor(placeIn(masses, mass)), masses.length - 2)
  const sides = Array.from(boxes[i], (low, side) => {
    const high = boxes[i + 1][side]
    if (logarithmic[side % 4]) return low * (high / low) ** (placeIn(masses, mass) - i)
    return low + ((high - low) * (mass - masses[i])) / (masses[i + 1] - masses[i])
  })
  return {frame: sides.slice(0, 4), core: sides.slice(4)}
}

function spectrum(tables, row, kind, mass, [left, right]) {
  const ratio = mass / tables.total_mass
  const [first, last] = covering(tables.frequencies, left * ratio, right * ratio)
  const scaled = (values, factor) => new Float64Array(values.subarray(first, last)).map((value) => value * factor)
  const [{lines, dots}, size] = [row[kind], ratio ** MASS_POWERS[kind]]
  const data = {x: scaled(tables.frequencies, 1 / ratio)}
  for (const [key, values] of Object.entries(lines)) data[key] = scaled(values, size)
  return {data, dots: dots.map((dot) => ({...dot, x: dot.x / ratio, y: dot.y * size}))}
}

// Re Σ weight(ι) · envelope(t) · e^(im(φ₀ − orbit(t))), over the modes that are on.
function strain(tables, row, view, modes, [left, right]) {
  const [ratio, {orbit, envelopes}] = [view.total_mass / tables.total_mass, row.strain]
  const [first, last] = covering(tables.times, left / ratio, right / ratio)
  const places = []
  for (let i = first; i < last - 1; i++) {
    const parts = Math.min(Math.ceil(Math.abs(orbit[i + 1] - orbit[i]) / FINEST), 32) || 1
    for (let part = 0; part < parts; part++) places.push(i + part / parts)
  }
  places.push(last - 1)
  const data = {x: Float64Array.from(places, (place) => ratio * between(tables.times, place))}
  for (const key of ["h_plus", "h_cross", "h_plus_22_only"]) data[key] = new Float64Array(places.length)
  const degrees = +((view.inclination * 180) / Math.PI).toFixed(6)
  modes.forEach(({name, m}, k) => {
    const on = view.modes.includes(name)
    const sums = [...(on ? [["h_plus", 0], ["h_cross", 1]] : []), ...(name === "22" ? [["h_plus_22_only", 0]] : [])]
    const weights = sums.map(([key, polarization]) => [data[key], ...tables.weights.map((part) => ratio * between(part[polarization][k], degrees))])
    places.forEach((place, i) => {
      const angle = m * (view.phi0 - between(orbit, place))
      const [cos, sin, real, imag] = [Math.cos(angle), Math.sin(angle), between(envelopes[0][k], place), between(envelopes[1][k], place)]
      for (const [sum, a, b] of weights) sum[i] += a * (real * cos - imag * sin) - b * (real * sin + imag * cos)
    })
  })
  if (last === tables.times.length) data.x[places.length - 1] = Math.max(data.x.at(-1), right)  // the silence goes on
  return data
}

// The map at the tabulated φ₀ that is nearest, and its value at the sliders' mass and inclination.
function nearestMap(tables, row, {phi0, total_mass, inclination}) {
  const {turns, title, remark} = tables.maps[row.map]
  const step = (2 * Math.PI) / turns.length
  const index = (Math.round((phi0 - tables.map_phi0) / step) + turns.length) % turns.length
  const {cells} = turns[index]
  const column = cells.map((values) => between(values.map(Math.log), placeIn(tables.map_masses, total_mass)))
  const value = Math.exp(between(column, ((cells.length - 1) * inclination) / Math.PI))
  return {turn: turns[index], title, remark, value, phi0: (tables.map_phi0 + index * step) % (2 * Math.PI)}
}
