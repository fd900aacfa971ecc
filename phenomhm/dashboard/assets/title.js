// A title that is too long for its card breaks before "at". Cut off, "χ₁ = 0.4" would read "χ₁ = 0".
const MARGIN = 16  // px
const ruler = document.createElement("canvas").getContext("2d")

export default ({figure}, _cause, _data, {index}) => {
  const {title, outer_width} = figure
  const line = title.text.replace("\n", " ")
  ruler.font = `${title.text_font_style} ${title.text_font_size} ${title.text_font}`
  // Every number counts as a long one, so that the plot keeps its height while a slider moves.
  const {width} = ruler.measureText(line.replace(/= -?[\d.]+/g, "= 0.00").replace(/(χ. = )/g, "$1-"))
  const broken = width > outer_width - MARGIN && outer_width > 0
  title.text = broken ? line.replace(" at ", "\nat ") : line
  if (broken !== Boolean(title.tags[0])) {
    title.tags = [broken]
    index.find_one(figure)?.request_layout(true)  // Bokeh does not watch the height of a title
  }
}
