// When the visitor and a lesson set one control at once, their messages cross, and each side would end on the
// other's value. The server has the visitor's by the time that it says OK, so the control goes back to that.
const CHOICE = {Slider: "value", RadioButtonGroup: "active", CheckButtonGroup: "active", CheckboxGroup: "active"}
const LONGEST = 500  // characters; a longer message is no such choice, and may be a whole file
const parsed = (part) => (typeof part === "string" && part.length < LONGEST ? JSON.parse(part) : {})

window.WebSocket = class extends WebSocket {
  #unanswered = new Map()  // each control's last choice
  #sending

  constructor(url, protocols) {
    super(url, protocols)
    if (protocols?.[0] !== "bokeh") return
    this.addEventListener("message", ({data}) => this.#unanswered.size && this.#heard(parsed(data)))
  }

  send(part) {
    if (this.protocol === "bokeh") this.#note(parsed(part))
    super.send(part)
  }

  #note({msgid, events = []}) {
    this.#sending = msgid ?? this.#sending
    for (const {model, attr, new: value} of events.filter(({kind}) => kind === "ModelChanged")) {
      const control = Bokeh.documents[0]?.get_model_by_id(model.id)
      if (CHOICE[control?.type.split(".").pop()] === attr) this.#unanswered.set(control, {msgid: this.#sending, attr, value})
    }
  }

  #heard({reqid}) {
    for (const [control, {msgid, attr, value}] of this.#unanswered) {
      if (msgid !== reqid) continue
      this.#unanswered.delete(control)
      const gone = control.labels && [value].flat().some((index) => index >= control.labels.length)
      if (!gone) control.setv({[attr]: value}, {sync: false})  // the server refuses a button that has gone
    }
  }
}
