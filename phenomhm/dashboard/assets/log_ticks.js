// Round frequencies for a log axis: 1, 2, 5, or only decades when zoomed out, or even steps when zoomed in.
const {start, end} = cb_data
const decades = Math.log10(end / start)
if (!(decades > 0 && decades < 40)) return []
const ticks = []
if (decades < 0.8) {
  const rough = (end - start) / 5, power = 10 ** Math.floor(Math.log10(rough))
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)
  for (let n = 0; n < 7; n++) ticks.push((Math.ceil(start / step) + n) * step)
} else {
  for (let power = Math.floor(Math.log10(start)); 10 ** power <= end; power++)
    for (const factor of decades > 3 ? [1] : decades > 2.2 ? [1, 3] : [1, 2, 5]) ticks.push(factor * 10 ** power)
}
return ticks.filter((tick) => tick >= start * (1 - 1e-9) && tick <= end).map((tick) => Math.max(tick, start))
