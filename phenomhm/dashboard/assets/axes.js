// A slider moves the curves, not the axes. Each picture brings, in its figure's `tags`, the `frame` that would fit
// it and the `core` that has to be seen, both as [left, right, bottom, top]. A new `fit` asks for a refit at once.
const REST_MS = 400  // without a new picture, before a move counts as over
const GLIDE_MS = 280  // a jump would look like a change in the curves

// Whether the core has left the `held` frame, or shrunk to a quarter of it. All are in the axes' own scales.
export function needsRefit(held, frame, core) {
  return [0, 2].some((low) => {
    const span = (box) => box[low + 1] - box[low]
    const slack = 1e-3 * span(held)
    const left = core[low] < held[low] - slack || core[low + 1] > held[low + 1] + slack
    return left || (span(core) < span(held) / 4 && span(core) > span(frame) / 3)  // if a refit would help
  })
}

// What is moving a slider just now: pointers and keys that are down, and anything that a script adds.
const hands = (globalThis.phenomhmHands ??= watchHands())

function watchHands() {
  const down = new Set()
  const on = (type, action) => addEventListener(type, action, true)
  const onSlider = (event) => event.composedPath().some((node) => node.matches?.(".noUi-target, [type=range]"))
  on("pointerdown", (event) => event.button === 0 && onSlider(event) && down.add("pointer"))
  on("keydown", (event) => /Arrow|Page|Home|End/.test(event.key) && onSlider(event) && down.add("key"))
  for (const type of ["pointerup", "pointercancel"]) on(type, () => down.delete("pointer"))
  on("keyup", () => down.delete("key"))
  addEventListener("blur", () => ["pointer", "key"].forEach((hand) => down.delete(hand)))
  return down
}

// The ranges follow an unseen pair of corners, until the visitor zooms.
class HeldAxes {
  constructor(figure) {
    this.figure = figure
    this.corners = figure.x_range.renderers[0]
    this.logarithmic = [figure.x_scale, figure.y_scale].flatMap(({type}) => Array(2).fill(type === "LogScale"))
    this.fit = this.corners.data_source.tags[0]
  }

  scaled(box) {
    return box.map((value, side) => (this.logarithmic[side] ? Math.log(value) : value))
  }

  get held() {
    const {x, y} = this.corners.data_source.data
    return [...x, ...y]
  }

  set held(box) {
    this.corners.data_source.data = {x: box.slice(0, 2), y: box.slice(2)}
  }

  follow() {
    clearTimeout(this.timer)
    const {frame, core, fit} = this.figure.tags[0]
    if (fit !== this.fit) {
      this.fit = fit
      const {x_range, y_range, reset} = this.figure
      if (x_range.have_updated_interactively || y_range.have_updated_interactively) reset.emit()  // ends the zoom
      this.refit()
    } else if (needsRefit(...[this.target ?? this.held, frame, core].map((box) => this.scaled(box)))) {
      this.timer = setTimeout(() => (hands.size ? this.follow() : this.refit(GLIDE_MS)), REST_MS)
    }
  }

  refit(duration = 0) {
    clearTimeout(this.timer)
    const target = (this.target = this.figure.tags[0].frame)
    const [from, to, began] = [this.scaled(this.held), this.scaled(target), performance.now()]
    this.corners.tags = target.slice(0, 2)  // tells whoever draws the curves how far they must reach
    const still = document.hidden || matchMedia("(prefers-reduced-motion: reduce)").matches
    const step = () => {
      if (this.target !== target) return
      const done = still || hands.size || !duration ? 1 : (performance.now() - began) / duration
      if (done >= 1) return (this.held = target)
      const between = from.map((value, side) => value + (to[side] - value) * done * (2 - done))
      this.held = between.map((value, side) => (this.logarithmic[side] ? Math.exp(value) : value))
      requestAnimationFrame(step)
    }
    step()
  }
}

const held = (globalThis.phenomhmAxes ??= new WeakMap())  // Bokeh may compile this module twice

// Bokeh calls this with a figure, when it is laid out or gets a picture, and with the event of a reset.
export default (_, cause) => {
  const figure = cause.origin ?? cause
  if (!held.has(figure)) {
    held.set(figure, new HeldAxes(figure))
    // On a touch screen a drag must scroll the page, so panning waits until its tool is tapped.
    if (matchMedia("(pointer: coarse)").matches) figure.toolbar.active_drag = null
  }
  if (figure.tags.length) held.get(figure)[cause === figure ? "follow" : "refit"]()
}
