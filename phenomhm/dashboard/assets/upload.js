// A file picker that checks the size first: a message over the server's limit would close the connection.
export function render({model}) {
  const input = Object.assign(document.createElement("input"), {type: "file", accept: model.accept})
  const label = Object.assign(document.createElement("label"), {className: "upload"})
  const title = document.createTextNode(model.title)
  label.append(input, title)

  const unfinished = (window.phenomhmUploading ??= new Map())  // connection.js reports these if they are lost
  let number = model.finished
  const show = (file) => {
    file ? unfinished.set(label, file.name) : unfinished.delete(label)
    title.data = file ? "Reading…" : model.title
    label.ariaBusy = Boolean(file)
  }
  model.on("finished", () => model.finished === number && show(null))

  input.addEventListener("change", () => {
    const [file] = input.files
    if (!file) return
    const mine = ++number
    show(file)
    const send = (content) => {
      if (mine !== number) return
      model.send_msg({name: file.name, size: file.size, content, number})
      input.value = ""
    }
    if (file.size > model.limit) return send(null)
    const reader = new FileReader()
    reader.onload = () => send(reader.result.split("base64,")[1] ?? "")
    reader.onerror = () => send(null)
    reader.readAsDataURL(file)
  })
  return label
}
