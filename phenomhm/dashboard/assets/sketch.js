// The binary as an SVG: on the left as the observer sees it, and on the right where the observer is.
// The orbit lies in the x-y plane and turns about z. The heavier body lies along x, as it does at the merger.
const SEPARATION = 6  // in GM/c², in which a body of mass m has the radius 2m/M

const direction = (polar, azimuth, length = 1) =>
  [Math.sin(polar) * Math.cos(azimuth), Math.sin(polar) * Math.sin(azimuth), Math.cos(polar)].map((x) => x * length)
const inPlane = (azimuth, radius) => direction(Math.PI / 2, azimuth, radius)
const raised = ([x, y, z], height) => [x, y, z + height]
const along = (from, to, place) => Array.from({length: 41}, (_, i) => place(from + ((to - from) * i) / 40))

// Draws what is seen from the direction (polar, azimuth), with z upwards, around the point (left, top).
function camera(polar, azimuth, left, top, zoom) {
  const axes = [inPlane(azimuth + Math.PI / 2, 1), direction(polar + Math.PI / 2, azimuth), direction(polar, azimuth)]
  const seen = (point) => axes.map((axis) => axis.reduce((sum, part, i) => sum + part * point[i], 0))
  const at = (point) => [left + zoom * seen(point)[0], top + zoom * seen(point)[1]].map((x) => +x.toFixed(2))
  const line = (points, kind) => `<path class="${kind}" d="M${points.map(at).join("L")}"/>`
  const disc = (point, radius, kind) =>
    `<circle class="${kind}" cx="${at(point)[0]}" cy="${at(point)[1]}" r="${(zoom * radius).toFixed(2)}"/>`
  const label = (point, text, kind) => `<text class="${kind}" x="${at(point)[0]}" y="${at(point)[1] + 4}">${text}</text>`
  function arrow(from, to, kind) {
    const [[x0, y0], [x, y]] = [at(from), at(to)]
    const [angle, length] = [Math.atan2(y - y0, x - x0), Math.hypot(x - x0, y - y0)]
    const barb = (turn) => [x - Math.min(5, 2 * length) * Math.cos(angle + turn), y - Math.min(5, 2 * length) * Math.sin(angle + turn)]
    return `<path class="${kind}" d="M${x0},${y0}L${x},${y}M${barb(0.5)}L${x},${y}L${barb(-0.5)}"/>`
  }
  return {line, disc, label, arrow, depth: (point) => seen(point)[2]}
}

function bodies(q, chi1, chi2) {
  return [[q / (1 + q), 0, chi1, "heavy"], [1 / (1 + q), Math.PI, chi2, "light"]].map(([mass, azimuth, chi, kind]) => {
    const orbit = SEPARATION * (1 - mass)
    return {azimuth, orbit, centre: inPlane(azimuth, orbit), radius: 2 * mass, chi, kind}
  })
}

function asSeen(pair, inclination, phi0) {
  const eye = camera(inclination, phi0, 58, 50, 8.2)
  const orbits = pair.map(({orbit}) => eye.line(along(0, 2 * Math.PI, (angle) => inPlane(angle, orbit)), "orbit"))
  const {azimuth, orbit} = pair[1]
  const motion = eye.arrow(inPlane(azimuth + 0.95, orbit), inPlane(azimuth + 1.1, orbit), "motion")
  const drawn = pair.toSorted((a, b) => eye.depth(a.centre) - eye.depth(b.centre)).map(({centre, radius, chi, kind}) => {
    const body = eye.disc(centre, radius, `body ${kind}`)
    if (!chi) return body
    const [base, tip] = [radius, radius + 3.5 * Math.abs(chi)].map((height) => raised(centre, Math.sign(chi) * height))
    const spin = eye.arrow(base, tip, `spin ${kind}`)
    return eye.depth(tip) > eye.depth(centre) ? body + spin : spin + body
  })
  return [...orbits, motion, ...drawn].join("")
}

function fromOutside(pair, inclination, phi0) {
  const eye = camera(1.05, -1.0, 180, 52, 48)
  const [origin, observer] = [[0, 0, 0], direction(inclination, phi0)]
  return [
    eye.line(along(0, 2 * Math.PI, (angle) => inPlane(angle, 1)), "plane"),
    eye.line([inPlane(0, 1), origin, inPlane(phi0, Math.sin(inclination)), observer], "guide"),
    eye.arrow(origin, [0, 0, 1.18], "motion"),
    eye.line(along(0, phi0, (angle) => inPlane(angle, 0.5)), "phi0"),
    eye.line(along(0, inclination, (angle) => direction(angle, phi0, 0.6)), "iota"),
    ...pair.map(({centre, radius}) => eye.disc(centre.map((x) => x / 20), Math.max(radius / 20, 0.03), "body")),
    eye.line([origin, observer], "sight"),
    eye.disc(observer, 0.09, "observer"),
    eye.label(inPlane(phi0 < 0.7 ? -0.5 : phi0 / 2, 0.75), "φ₀", "phi0"),
    eye.label(direction(Math.max(inclination / 2, 0.3), phi0, 0.84), "ι", "iota"),
  ].join("")
}

const STYLE = `<style>
  .binary path { fill: none; stroke: var(--muted); stroke-width: 1.3; stroke-linecap: round; stroke-linejoin: round }
  .binary text { fill: var(--muted); font-size: 11.5px; text-anchor: middle }
  .binary .orbit { stroke-width: 1; opacity: 0.6 }
  .binary .plane { fill: var(--wash); stroke: var(--rule) }
  .binary .guide { stroke-width: 1; stroke-dasharray: 2 3 }
  .binary .body { fill: var(--ink); stroke: var(--card); stroke-width: 0.6 }
  .binary .spin { stroke: #d55e00; stroke-width: 2.2 }
  .binary .sight { stroke: var(--ink) }
  .binary .observer { fill: var(--card); stroke: var(--ink); stroke-width: 2.2 }
  .binary .iota { color: var(--accent) }
  .binary .phi0 { color: #9268d9 }
  .binary path:is(.iota, .phi0) { stroke: currentColor; stroke-width: 2 }
  .binary text:is(.iota, .phi0) { fill: currentColor; font: italic 700 15px serif }
</style>`

export function sketch({q, inclination, phi0, chi1 = 0, chi2 = 0}) {
  const pair = bodies(q, chi1, chi2)
  return `<svg class="binary" viewBox="0 0 236 114" role="img" aria-label="The two bodies on their orbit, and the line of sight">
    ${STYLE}<g class="seen">${asSeen(pair, inclination, phi0)}</g>${fromOutside(pair, inclination, phi0)}
    <text x="58" y="111">what you see</text><text x="180" y="111">where you are</text></svg>`
}
