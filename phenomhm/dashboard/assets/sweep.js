// Move one slider to and fro. It is paced by the browser's own frames, so a slow browser builds no backlog.
const SECONDS_ACROSS = 6
const run = (cb_obj.sweepRun = {})
const widget = (name) =>
  [...cb_obj.document.all_models].findLast((model) => model.css_classes?.includes(name) && Bokeh.index.find_one(model))
globalThis.phenomhmHands?.[cb_obj.active ? "add" : "delete"]("sweep")  // the axes hold still, as in a drag
if (cb_obj.active) {
  let slider, position, direction = 1, before = performance.now()
  const advance = () => {
    if (cb_obj.sweepRun !== run || !cb_obj.document) return
    const now = performance.now()
    const chosen = widget(names[widget("swept").active])
    if (chosen !== slider) [slider, position] = [chosen, chosen.value]
    position += (direction * (slider.end - slider.start) * Math.min(now - before, 250)) / (1000 * SECONDS_ACROSS)
    before = now
    if (position >= slider.end) [position, direction] = [slider.end, -1]
    if (position <= slider.start) [position, direction] = [slider.start, 1]
    const steps = Math.round((position - slider.start) / slider.step)
    slider.value = Math.min(slider.start + steps * slider.step, slider.end)
    setTimeout(() => requestAnimationFrame(advance), 50)
  }
  advance()
}
