// Watches the websocket. While the server does not answer, the page is dimmed and says so. Once a new socket
// works, the page reloads from its link, and puts back what a link does not hold. Waits are counted in ticks of
// a second, not read from a clock, so that a browser that was asleep or busy does not blame the server.
const PING_AFTER = 2  // a socket that is dead after sleep looks just like a quiet one
const DIM_AFTER = 5
const FIRST_PAGE = 30  // the page is one long message, and a whole class may be fetching theirs
const LAST_CHANCE = 4  // for a silent socket after a new one has worked; three times as long during an upload
const PROBE_MS = 5000

const veil = document.getElementById("connection")
const page = () => window.Bokeh?.documents[0]
const uploading = () => [...(window.phenomhmUploading?.values() ?? [])]
let socket, greeted = false, silence = 0, unsent = 0, reachableAt = null, probing = false, leaving = 0

function say(text, stale) {
  if (veil.textContent === text) return
  Object.assign(veil, {hidden: !text, className: stale ? "stale" : ""})
  veil.firstChild.textContent = text
  if (!veil.showPopover) return
  veil.popover = null  // and on again, which lifts it above a plot that fills the screen
  const frame = page() && views((model) => model.css_classes?.includes("frame"))[0]
  for (const name of frame ? ["--page", "--card", "--ink"] : [])
    veil.style.setProperty(name, getComputedStyle(frame.el).getPropertyValue(name))
  if (text) Object.assign(veil, {popover: "manual"}).showPopover()
}

// Bokeh keeps its socket to itself, and would not notice silence.
const Socket = WebSocket
window.WebSocket = class extends Socket {
  constructor(url, protocols) {
    super(url, protocols)
    if (protocols?.[0] !== "bokeh") return
    socket = this
    this.addEventListener("message", heard)
    this.addEventListener("close", () => setTimeout(tick, 200))
  }
}

function heard() {
  greeted = true
  silence = 0
  reachableAt = null
  if (veil.className) say("")
}

function ping() {
  const header = {msgid: "ping", msgtype: "SERVER-INFO-REQ"}
  for (const part of [header, {}, {}]) socket.send(JSON.stringify(part))
}

function tick() {
  if (!socket || leaving-- > 0) return
  const closed = socket.readyState > Socket.OPEN
  if (!closed && socket.bufferedAmount < unsent) silence = Math.min(silence, PING_AFTER)  // a file is going out
  unsent = socket.bufferedAmount
  if (++silence === PING_AFTER && !closed && greeted) ping()
  if (!closed && silence < (page() ? DIM_AFTER : FIRST_PAGE)) return

  const news = page() ? "The server is not answering, so these plots are out of date." : "The websocket did not open."
  say(`${news} Reconnecting…`, true)
  if (reachableAt !== null && !closed && silence - reachableAt < LAST_CHANCE * (uploading().length ? 3 : 1)) return
  if (probing) return
  probing = true
  reachable(closed).then((answer) => {
    probing = false
    if (!answer || !veil.className) reachableAt = null
    else if (closed || reachableAt !== null) reload()
    else reachableAt = silence
  })
}

// Whether the page could be opened now. It costs the server little, as no document is asked for.
async function reachable(closed) {
  let trial
  try {
    const signal = AbortSignal.timeout(PROBE_MS)
    // The browser's six idle connections may be as dead as the socket. A request that times out closes one.
    const sweep = () => fetch("static/js/bokeh.min.js", {method: "HEAD", cache: "no-store", signal})
    if (!closed) await Promise.all(Array.from({length: 6}, sweep))
    const [, token] = (await (await fetch(location.pathname, {signal})).text()).match(/"token":\s*"([\w.=-]+)"/)
    trial = new Socket(socket.url.split("?")[0], ["bokeh", token])
    return await new Promise((answer) => {
      trial.onmessage = () => answer(true)
      trial.onclose = signal.onabort = () => answer(false)
    })
  } catch {
    return false
  } finally {
    trial?.close()
  }
}

function reload() {
  if (leaving > 0) return
  const link = new URL(location.href)
  const earlier = page() ? {...visit(), sending: uploading(), view: remembered()} : resumed
  if (earlier?.visit) {
    link.searchParams.set("resume", earlier.visit)
    for (const name of earlier.uploads) link.searchParams.append("had", name)
    for (const name of earlier.sending) link.searchParams.append("sending", name)
  }
  clearTimeout(window.phenomhmAddressTimer)
  history.replaceState({resumed: earlier}, "", link)
  location.reload()
}

const visit = () => [...page().all_models].find((model) => model.tags[0]?.visit)?.tags[0]
const views = (test) => [...Bokeh.index.all_views()].filter((view) => test(view.model, view))
const corners = (figure) => figure.tags[0]?.frame && figure.x_range.renderers[0]
const inSidebar = (view) => view && (view.model.css_classes?.includes("sidebar") || inSidebar(view.parent))

// What a link does not hold: for each kind, the views that have it, how to read it and how to put it back.
const KEPT = {
  axes: {  // as axes.js holds them
    has: (model) => model.name && corners(model)?.data_source,
    read: ({model}) => ["x", "y"].map((side) => [...corners(model).data_source.data[side]]),
    write({model}, [x, y]) {
      corners(model).data_source.data = {x, y}
      corners(model).tags = x
    },
  },
  slider: {  // it may have been moved while there was no server to hear of it
    has: (model, view) => model.type === "Slider" && inSidebar(view) && !model.disabled,
    read: ({model}) => model.value,
    write: ({model}, value) => Math.abs(model.value - value) > 1e-5 && (model.value = Math.min(value, model.end)),
  },
  zoom: {
    has: (model) => model.name && model.x_range,
    read: ({model: {x_range: x, y_range: y}}) =>
      (x.have_updated_interactively || y.have_updated_interactively) && [x, y].map(({start, end}) => ({start, end})),
    write(view, [x, y]) {
      view.update_range({xrs: new Map([[view.model.x_range, x]]), yrs: new Map([[view.model.y_range, y]])})
      view.trigger_ranges_update_event()
    },
  },
  scroll: {
    has: (model) => ["plots", "panel"].some((name) => model.css_classes?.includes(name)),
    read: ({el}) => el.scrollTop || false,
    write: ({el}, top) => (el.scrollTop = top),
  },
}

function eachKept(action) {
  for (const [kind, kept] of Object.entries(KEPT))
    for (const view of views(kept.has)) {
      const {x_range, name, css_classes} = view.model  // Panel's own names differ from session to session
      action(`${kind} ${x_range ? name : css_classes}`, kept, view)
    }
}

function remembered() {
  const saved = {top: scrollY}
  eachKept((key, kept, view) => (saved[key] = kept.read(view)))
  return saved
}

function restore(saved) {
  eachKept((key, kept, view) => (saved[key] ?? false) !== false && kept.write(view, saved[key]))
  scrollTo(0, saved.top)
}

const resumed = history.state?.resumed
const link = new URL(location.href)
if (link.searchParams.has("resume")) {
  for (const name of ["resume", "had", "sending"]) link.searchParams.delete(name)
  link.search = link.search.replaceAll("%2C", ",").replaceAll("%3A", ":")
}
history.replaceState(null, "", link)
if (resumed) say("Reconnecting…")

const opening = setInterval(() => {
  if (!page()?.is_idle) return
  clearInterval(opening)
  if (!veil.className) say("")
  if (resumed) restore(resumed.view)
}, 30)
setInterval(tick, 1000)
// Firefox closes the socket as soon as the visitor follows a link, and that is no reason to come back.
addEventListener("beforeunload", () => (leaving = 10))
