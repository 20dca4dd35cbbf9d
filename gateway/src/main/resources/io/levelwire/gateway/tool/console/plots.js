// The two plots, drawn as SVG at the size that the layout has given them.

// In pixels, at the size of the plots' text.
const DIGIT_WIDTH = 7.5;

function add(svg, tag, attributes, text) {
  const shape = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
  shape.textContent = text ?? '';
  svg.append(shape);
}

function clear(svg) {
  svg.replaceChildren();
  return svg.getBoundingClientRect();
}

function note(svg, text) {
  const { width, height } = clear(svg);
  add(svg, 'text', { x: width / 2, y: height / 2, 'text-anchor': 'middle' }, text);
}

/** Returns round values between two, about a given number of them, and the decimals that tell them apart. */
function ticks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step);
  const values = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return [values, Math.max(0, -Math.floor(Math.log10(step)))];
}

function clockIn(zone) {
  try {
    return new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium', timeZone: zone });
  } catch {
    return new Intl.DateTimeFormat('en-GB', { timeStyle: 'long', timeZone: 'UTC' });
  }
}

/** Draws a day's bars, each [time, low, high, last], and the previous close. */
export function drawLevels(svg, chart, previous, zone) {
  if (!chart?.bars.length) {
    return note(svg, chart?.whole === false ? 'Reading the journal…' : 'No intraday level has been published');
  }
  const { width, height } = clear(svg);
  const bars = chart.bars;
  const values = bars.flatMap((bar) => [bar[1], bar[2]]).concat(previous ?? []);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least) * 0.08 || most * 0.001 || 1;
  const [from, to] = [bars[0][0], Math.max(bars.at(-1)[0], bars[0][0] + 1000)];
  const [levels, decimals] = ticks(least - margin, most + margin, 7);
  const right = width - Math.max(66, 10 + DIGIT_WIDTH * (most + margin).toFixed(decimals).length);
  const x = (time) => 2 + ((time - from) / (to - from)) * (right - 4);
  const y = (level) => 16 + ((most + margin - level) / (most - least + 2 * margin)) * (height - 36);

  for (const level of levels) {
    add(svg, 'line', { class: 'grid', x1: 0, x2: right, y1: y(level), y2: y(level) });
    add(svg, 'text', { x: right + 8, y: y(level) + 4 }, level.toFixed(decimals));
  }
  const clock = clockIn(zone);
  ['start', 'middle', 'end'].forEach((anchor, i) => {
    if (anchor === 'middle' && right < 240) return;
    const time = from + ((to - from) * i) / 2;
    add(svg, 'text', { x: x(time), y: height - 4, 'text-anchor': anchor }, clock.format(time));
  });
  add(svg, 'text', { x: 0, y: 11 }, `${width < 420 ? '' : 'Trading day '}${chart.date}, ${zone}${chart.whole ? '' : ' (still reading)'}`);
  if (previous !== undefined) add(svg, 'line', { class: 'previous', x1: 0, x2: right, y1: y(previous), y2: y(previous) });
  add(svg, 'path', { class: 'range', d: bars.map((bar) => `M${x(bar[0])} ${y(bar[1])}V${y(bar[2])}`).join('') });
  add(svg, 'path', { class: 'line', d: `M${bars.map((bar) => `${x(bar[0])} ${y(bar[3])}`).join('L')}h0` });
}

export function nanos(ns) {
  const [unit, size] = [['s', 1e9], ['ms', 1e6], ['µs', 1e3], ['ns', 1]].find(([, size]) => ns >= size);
  return `${Number((ns / size).toPrecision(2))} ${unit}`;
}

/** Draws counts of duty cycles whose limits double. The height is logarithmic, or the tail would not show. */
export function drawLatency(svg, counts, firstLimitNs) {
  if (!counts) return note(svg, 'A journal does not record it');
  const most = Math.max(...counts);
  if (most === 0) return note(svg, 'The core has had no work');
  const { width, height } = clear(svg);
  const slot = width / counts.length;
  counts.forEach((count, i) => {
    const tall = (Math.log1p(count) / Math.log1p(most)) * (height - 20);
    add(svg, 'rect', { x: i * slot + 1, y: height - 18 - tall, width: Math.max(1, slot - 2), height: tall, rx: 1 });
    if (i % 4 === 2) add(svg, 'text', { x: (i + 1) * slot, y: height - 3, 'text-anchor': 'middle' }, nanos(firstLimitNs * 2 ** i));
  });
  add(svg, 'line', { class: 'grid', x1: 0, x2: width, y1: height - 18, y2: height - 18 });
}
