// When the visitor and a lesson move one slider at once, their messages cross, and each side would end on the
// other's value. The server has the visitor's by the time that it says OK, so the slider goes back to that.
const LONGEST = 500  // characters; a longer message is no slider's move, and may be a whole file
const parsed = (part) => (typeof part === "string" && part.length < LONGEST ? JSON.parse(part) : {})

window.WebSocket = class extends WebSocket {
  #moves = new Map()  // each slider's last, until it is answered
  #sending

  constructor(url, protocols) {
    super(url, protocols)
    if (protocols?.[0] === "bokeh") this.addEventListener("message", ({data}) => this.#moves.size && this.#heard(parsed(data)))
  }

  send(part) {
    if (this.protocol === "bokeh") this.#note(parsed(part))
    super.send(part)
  }

  #note({msgid, events = []}) {
    this.#sending = msgid ?? this.#sending
    for (const event of events.filter(({attr}) => attr === "value")) {
      const model = Bokeh.documents[0]?.get_model_by_id(event.model.id)
      if (model?.type === "Slider") this.#moves.set(model, {msgid: this.#sending, value: event.new})
    }
  }

  #heard({reqid}) {
    for (const [slider, {msgid, value}] of this.#moves) {
      if (msgid !== reqid) continue
      this.#moves.delete(slider)
      slider.setv({value}, {sync: false})
    }
  }
}
