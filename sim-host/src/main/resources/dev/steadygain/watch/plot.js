// Scales, ticks and SVG paths. Paths fill the view box of the panel in index.html.
const WIDTH = 8000;
const HEIGHT = 3000;
// Browsers drop paths that reach very far, so what is clipped anyway is pulled in to here.
const REACH = 50;

export function element(tag, className, textContent) {
  return Object.assign(document.createElement(tag), { className, textContent });
}

export function shape(tag, attributes, text = '') {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

const exponent = (value) => Math.floor(Math.log10(Math.abs(value)) + 1e-9);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export class Scale {
  constructor(low, high) {
    this.low = low;
    this.high = high;
  }

  // Keeps the previous scale for as long as the values fit it and fill most of it.
  static around(values, previous) {
    if (!values.length) return previous ?? new Scale(0, 1);
    const low = values.reduce((a, b) => Math.min(a, b));
    const high = values.reduce((a, b) => Math.max(a, b));
    if (previous && low >= previous.low && high <= previous.high
        && high - low > 0.6 * (previous.high - previous.low)) {
      return previous;
    }
    const constant = high - low <= 1e-13 * Math.abs(high) + 1e-300;
    const margin = constant ? (Math.abs(high) > 1e-290 ? Math.abs(high) / 100 : 1) : (high - low) / 10;
    return new Scale(low - margin, high + margin);
  }

  // Writes a value down to the digit of the resolution.
  static label(value, resolution) {
    const last = exponent(resolution);
    if (Math.abs(value) < 10 ** last / 2) return '0';
    const text = (last < -6 && Math.abs(value) < 1e-3) || last > 5
      ? value.toExponential(clamp(exponent(value) - last, 0, 15))
      : value.toFixed(clamp(-last, 0, 15));
    return text.replaceAll('-', '−');
  }

  position(value) {
    return clamp((value - this.low) / (this.high - this.low), -REACH, REACH);
  }

  ticks(wanted) {
    const rough = (this.high - this.low) / wanted;
    const power = 10 ** exponent(rough);
    const step = power * [1, 2, 5, 10].find((multiple) => 1.45 * multiple * power >= rough);
    const first = Math.ceil(this.low / step);
    const length = Math.floor(this.high / step) - first + 1;
    return Array.from({ length }, (_, i) => (first + i) * step)
      .map((value) => ({ position: this.position(value), label: Scale.label(value, step) }));
  }

  ticksAcross(pixels, characterPixels) {
    const longest = Math.max(4, ...this.ticks(10).map((tick) => tick.label.length));
    return this.ticks(clamp(pixels / (1.8 * characterPixels * longest), 2, 10));
  }
}

export function tickMarks(xTicks, yTicks) {
  return [
    ...xTicks.flatMap(({ position, label }) => {
      const x = `${100 * position}%`;
      const kind = position > 0.97 && label.length > 4 ? 'x last' : 'x';
      return [
        shape('line', { class: 'grid', x1: x, x2: x, y2: '100%' }),
        shape('text', { class: kind, x, y: '100%', dy: 16 }, label),
      ];
    }),
    ...yTicks.flatMap(({ position, label }) => {
      const y = `${100 * (1 - position)}%`;
      return [
        shape('line', { class: 'grid', x2: '100%', y1: y, y2: y }),
        shape('text', { class: 'y', x: -7, y, dy: 4 }, label),
      ];
    }),
  ];
}

const across = (x, time) => Math.round(WIDTH * x.position(time));
const down = (y, value) => Math.round(HEIGHT * (1 - y.position(value)));

// The indices of each unbroken run of values.
function runs(values) {
  const found = [];
  values.forEach((value, i) => {
    if (value === null) return;
    if (i === 0 || values[i - 1] === null) found.push([]);
    found.at(-1).push(i);
  });
  return found;
}

// A line through both extremes of every slice, and dots for the values that stand alone.
export function linePaths(times, { low, high }, x, y) {
  const points = (i) => {
    const falling = i > 0 && high[i - 1] > high[i];
    const extremes = low[i] === high[i] ? [low[i]] : falling ? [high[i], low[i]] : [low[i], high[i]];
    return extremes.map((value) => `${across(x, times[i])} ${down(y, value)}`);
  };
  const pieces = runs(low).map((run) => run.flatMap(points));
  return {
    joined: pieces.filter((piece) => piece.length > 1).map((piece) => `M${piece.join('L')}`).join(''),
    lone: pieces.filter((piece) => piece.length === 1).map((piece) => `M${piece[0]}h.1`).join(''),
  };
}

export function bandPath(times, { low, high }, x, y) {
  const edge = (run, values) => run.map((i) => `${across(x, times[i])} ${down(y, values[i])}`);
  return runs(low).map((run) => `M${[...edge(run, high), ...edge(run, low).reverse()].join('L')}`).join('');
}

export function markPath(times, x, depth) {
  return times.map((time) => `M${across(x, time)} 0V${depth * HEIGHT}`).join('');
}
