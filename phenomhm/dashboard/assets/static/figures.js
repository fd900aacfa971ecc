// Gives the served page's figures their data. axes.js and hover.js come with them.

const percent = (x) => (x >= 1e-3 ? `${(100 * x).toFixed(x >= 0.1 ? 1 : 2)}%` : x.toExponential(1))

class Lines {
  constructor(figure, notice, redraw) {
    Object.assign(this, {figure, notice, fit: figure.tags[0].fit, covered: [0, 0]})
    this.logarithmic = [figure.x_scale, figure.y_scale].flatMap(({type}) => Array(2).fill(type === "LogScale"))
    // A zoom, a pan or a refit can uncover more of the curves.
    const {x_range} = figure
    for (const end of ["start", "end"])
      x_range.properties[end].change.connect(() => (x_range.start < this.covered[0] || x_range.end > this.covered[1]) && redraw())
  }

  // The x range that the curves must cover. Nothing is drawn again if it and the `inputs` are as they were.
  reach(frame, ...inputs) {
    const {start, end} = this.figure.x_range
    const reach = [Math.min(frame[0], start), Math.max(frame[1], end)]
    const key = JSON.stringify(inputs)
    if (key === this.key && reach[0] >= this.covered[0] && reach[1] <= this.covered[1]) return null
    this.key = key
    return (this.covered = reach)
  }

  show(data, boxes, dots, visible, notice) {
    const lines = this.figure.renderers.filter(({name}) => name)
    lines[0].data_source.data = data
    for (const line of lines) line.visible = visible(line.name)
    const columns = ["x", "y", "colour", "marker"].map((field) => [field, dots.map((dot) => dot[field])])
    this.figure.renderers.at(-2).data_source.data = Object.fromEntries(columns)
    // The link can open the page at another view than the figure was made for.
    if (!this.placed) this.figure.x_range.renderers[0].data_source.data = {x: boxes.frame.slice(0, 2), y: boxes.frame.slice(2)}
    this.placed = true
    this.figure.tags = [{...boxes, fit: this.fit}]
    this.notice.setv({text: notice, visible: Boolean(notice)})
  }
}

class Figures {
  static async embedded(setup, tables, theme, redraw) {
    const {document, roots} = setup.figures[theme]
    const [views] = await Bokeh.embed.embed_items({page: document}, [{docid: "page", roots, root_ids: Object.keys(roots)}])
    return new Figures(setup, tables, views, redraw)
  }

  constructor(setup, tables, views, redraw) {
    Object.assign(this, {setup, tables, views, document: Bokeh.documents.at(-1)})
    for (const name of ["amplitude", "phase", "strain"]) this[name] = new Lines(this.named(name), this.named(`${name} notice`), redraw)
  }

  named(name) {
    return this.document.get_model_by_name(name)
  }

  remove() {
    this.views.clear()
    Bokeh.documents.splice(Bokeh.documents.indexOf(this.document), 1)
  }

  draw(view, row) {
    const notice = view.modes.length ? "" : "All modes are off."
    this.drawSpectrum(this.amplitude, "amplitude", view, row, notice)
    this.drawSpectrum(this.phase, view.phase, view, row, notice)
    this.drawStrain(view, row, notice)
    this.drawMap(view, row)
  }

  drawSpectrum(plot, kind, view, row, notice) {
    const boxes = boxesAt(this.tables, row[kind].boxes, view.total_mass, plot.logarithmic)
    const reach = plot.reach(boxes.frame, kind, view.q, view.total_mass, view.modes, view.pade, view.taylor, plot.fit)
    if (!reach) return
    const {data, dots} = spectrum(this.tables, row, kind, view.total_mass, reach)
    const colours = this.setup.modes.filter(({name}) => view.modes.includes(name)).map(({colour}) => colour)
    const visible = (name) => view.modes.includes(name.split("_")[1]) && view[name.split("_")[0]] !== false
    plot.figure.title.text = row[kind].title
    plot.figure.left[0].axis_label = row[kind].label
    plot.show(data, boxes, dots.filter(({colour}) => colours.includes(colour)), visible, notice)
  }

  drawStrain(view, row, notice) {
    const {frame, core} = boxesAt(this.tables, row.strain.boxes, view.total_mass, this.strain.logarithmic)
    const reach = this.strain.reach(frame, view.q, view.total_mass, view.inclination, view.phi0, view.modes, this.strain.fit)
    if (!reach) return
    const data = strain(this.tables, row, view, this.setup.modes, reach)
    const peak = Math.max(...[data.h_plus, data.h_cross, data.h_plus_22_only].map((h) => h.reduce((most, x) => Math.max(most, Math.abs(x)), 0)))
    const top = Math.max(frame[3], 1.05 * peak)
    const boxes = {frame: [frame[0], frame[1], -top, top], core: [core[0], core[1], -peak, peak]}
    this.strain.show(data, boxes, [], () => true, notice)
  }

  drawMap(view, row) {
    const {turn, title, remark, value, phi0} = nearestMap(this.tables, row, view)
    const exported = [...view.modes].sort().join() === [...this.setup.view.modes].sort().join()
    const more = exported ? "Click to move M and ι." : "It does not follow the mode switches."
    document.getElementById("map-note").textContent = `At φ₀ = ${Math.round((phi0 * 180) / Math.PI)}°. ${more}`
    if (turn !== this.turn) {
      this.turn = turn
      const source = this.named("map cells")
      turn.cells.forEach((values, i) => source.data.mismatch[0].set(values, i * values.length))
      source.change.emit()
      this.named("map contour").data = {...turn.contour}
      this.named("map contour label").data = {...turn.label}
      this.named("mismatch").title.text = title
      const notice = remark || (turn.cells.some((values) => values.some(Number.isNaN)) ? "Grey: no signal, or no reference so low." : "")
      this.named("mismatch notice").setv({text: notice, visible: Boolean(notice)})
    }
    const place = [view.total_mass, (view.inclination * 180) / Math.PI]
    const text = Number.isNaN(value) ? "none" : `≈ ${percent(value)}`
    if (`${place} ${text}` === this.mark) return
    this.mark = `${place} ${text}`
    const [left, below] = [placeIn(this.tables.map_masses, view.total_mass) > 0.5 * this.tables.map_masses.length, place[1] > 150]
    const anchor = `${below ? "top" : "bottom"}_${left ? "right" : "left"}`
    this.named("map crosshair").data = {x: [place[0]], y: [place[1]], text: [text], anchor: [anchor], dx: [left ? -7 : 7], dy: [below ? 7 : -7]}
  }

  // Calls `take` with the mass and the inclination, in degrees, of a click on the map.
  onMapClick(take) {
    this.named("mismatch").on_event("tap", ({x, y}) => take(x, y))
  }
}
