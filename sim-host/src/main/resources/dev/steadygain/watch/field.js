// Draws each field as it is now: a plate as heat maps of the estimate and its error, and a rod as
// a curve with a band. The figures are those of the reports, and share their styles.
const CELLS = 160;
const MAX_NAMED = 9;

const drawn = new Map();

const html = (tag, className, textContent = '') => Object.assign(document.createElement(tag), { className, textContent });
const percent = (share) => `${(100 * share).toFixed(2)}%`;
const withUnit = (label, { unit }) => (unit ? `${label} (${unit})` : label);
const extent = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

function svg(tag, attributes, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...children);
  return element;
}

// Round values from low to high, each with its share of the way.
function ticks(low, high, wanted) {
  const power = 10 ** Math.floor(Math.log10((high - low) / wanted));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power * wanted * 1.4 >= high - low);
  const found = [];
  for (let k = Math.ceil(low / step - 1e-6); k * step <= high + step * 1e-6 && found.length < 20; k++) {
    found.push({ label: String(Number((k * step).toPrecision(10))).replace('-', '−'), share: (k * step - low) / (high - low) });
  }
  return found;
}

// A scale that stays put while the values wander within it, so that a colour keeps its meaning.
function steadied(old, [low, high], least) {
  const span = Math.max(high - low, least, 1e-5 * Math.abs(high), 1e-30);
  if (old && old[0] <= low && high <= old[1] && old[1] - old[0] < 2 * span) return old;
  return [(low + high) / 2 - 0.58 * span, (low + high) / 2 + 0.58 * span];
}

const xLabels = (width) => ticks(0, width, 4).map(({ label, share }) =>
  svg('text', { class: 'x', x: percent(share), y: '100%', dy: 17 }, label));
const yLabels = (low, high, wanted) => ticks(low, high, wanted).map(({ label, share }) =>
  svg('text', { class: 'y', x: -7, y: percent(1 - share), dy: 4 }, label));

function markers({ probes, grid }, height) {
  return probes.flatMap(({ name, at }) => {
    const [across, up] = [at[0] / grid.width, height(at)];
    const [x, y] = [percent(across), percent(1 - up)];
    const dot = svg('circle', { class: 'probe', cx: x, cy: y, r: 4 }, svg('title', {}, name));
    const left = across > 0.8;
    return probes.length > MAX_NAMED ? [dot] : [dot,
      svg('text', { class: left ? 'probe last' : 'probe', x, y, dx: left ? -8 : 8, dy: up > 0.9 ? 14 : -5 }, name)];
  });
}

// The value at shares of the width and the height, between the nodes round it.
function interpolate({ columns, rows }, values, across, up) {
  const [x, y] = [across * (columns - 1), up * (rows - 1)];
  const [i, j] = [Math.min(Math.floor(x), columns - 2), Math.max(0, Math.min(Math.floor(y), rows - 2))];
  const along = (row) => values[row * columns + i] * (1 - (x - i)) + values[row * columns + i + 1] * (x - i);
  return rows === 1 ? along(0) : along(j) * (1 - (y - j)) + along(j + 1) * (y - j);
}

function picture(width, height, colours, shareAt) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const image = new ImageData(width, height);
  const palette = colours.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)).concat(255));
  for (let cell = 0; cell < width * height; cell++) {
    const share = shareAt((cell % width + 0.5) / width, 1 - (Math.floor(cell / width) + 0.5) / height);
    image.data.set(palette[Math.max(0, Math.min(palette.length - 1, Math.floor(share * palette.length) || 0))], 4 * cell);
  }
  canvas.getContext('2d').putImageData(image, 0, 0);
  return svg('foreignObject', { width: '100%', height: '100%' }, canvas);
}

class Figure {
  constructor(title, label) {
    this.body = html('div', 'heat');
    this.reading = html('span', 'soft');
    this.element = html('figure', 'chart');
    const readout = html('div', 'readout');
    readout.append(html('figcaption', '', title), this.reading);
    this.element.append(readout, this.body, html('div', 'heat-label', label));
    this.plot = svg('svg', { class: 'map', role: 'img', 'aria-label': title });
    this.key = svg('svg', { class: 'key' });
    this.body.append(this.plot, this.key);
    this.plot.addEventListener('pointermove', (event) => this.point(event));
    this.plot.addEventListener('pointerleave', () => this.point(null));
    document.getElementById('fields').append(this.element);
  }

  point(event) {
    const box = this.plot.getBoundingClientRect();
    const within = (share) => Math.max(0, Math.min(1, share));
    this.pointer = event && [within((event.clientX - box.left) / box.width), within((box.bottom - event.clientY) / box.height)];
    this.read();
  }

  read() {
    const { grid, values, sd, unit } = this.field;
    const at = (nodes) => interpolate(grid, nodes, ...this.pointer);
    const place = () => [grid.width, grid.height].slice(0, grid.rows > 1 ? 2 : 1)
      .map((size, axis) => (size * this.pointer[axis]).toPrecision(3)).join(', ');
    this.reading.textContent = this.pointer ? `${at(values).toPrecision(5)} ± ${(2 * at(sd)).toPrecision(2)} ${unit} at ${place()}` : '';
  }

  heatMap(field, values, colours, [low, high]) {
    const { grid, aspect } = field;
    this.field = field;
    this.body.style.setProperty('--aspect', aspect);
    const size = [Math.round(CELLS * Math.min(1, aspect)), Math.round(CELLS / Math.max(1, aspect))];
    this.plot.replaceChildren(
      picture(...size, colours, (across, up) => (interpolate(grid, values, across, up) - low) / (high - low)),
      ...xLabels(grid.width), ...yLabels(0, grid.height, 3), ...markers(field, (at) => at[1] / grid.height));
    this.key.replaceChildren(
      picture(1, 10 * colours.length, colours, (across, up) => up),
      ...ticks(low, high, aspect > 2 ? 3 : 5).map(({ label, share }) =>
        svg('text', { x: '100%', dx: 6, y: percent(1 - share), dy: 4 }, label)));
    this.read();
  }

  curve(field, [low, high]) {
    const { grid, values, sd } = field;
    this.field = field;
    this.body.classList.add('rod');
    const points = (sds) => values.map((value, i) => `${i} ${(1000 * (high - value - sds * sd[i]) / (high - low)).toFixed(1)}`);
    this.plot.replaceChildren(
      ...ticks(low, high, 5).map(({ share }) => svg('line', { class: 'grid', x2: '100%', y1: percent(1 - share), y2: percent(1 - share) })),
      svg('svg', { class: 'c0', viewBox: `0 0 ${grid.columns - 1} 1000`, preserveAspectRatio: 'none' },
        svg('path', { class: 'band', d: `M${[...points(2), ...points(-2).reverse()].join('L')}Z` }),
        svg('path', { class: 'line', d: `M${points(0).join('L')}` })),
      ...xLabels(grid.width), ...yLabels(low, high, 5),
      ...markers(field, (at) => (interpolate(grid, values, at[0] / grid.width, 0) - low) / (high - low)));
    this.read();
  }
}

function drawField(field) {
  const rod = field.grid.rows === 1;
  const worst = extent(field.sd)[1];
  if (!drawn.has(field.name)) {
    const label = withUnit(field.name, field) + (rod ? ' ± 2 sd, along x' : ', over x and y');
    drawn.set(field.name, { figure: new Figure(field.name, `${label}. Dots mark the probes.`) });
    if (!rod) {
      const errors = new Figure(`${field.name}: its RMS error, once settled`, `${withUnit('RMS error', field)}, over x and y.`);
      errors.heatMap(field, field.sd, field.errorColours, [0, worst || 1]);
      drawn.get(field.name).errors = errors;
    }
  }
  const view = drawn.get(field.name);
  if (view.errors) view.errors.field = field;
  const [low, high] = extent(field.values);
  view.scale = steadied(view.scale, rod ? [low - 2 * worst, high + 2 * worst] : [low, high], worst);
  if (rod) view.figure.curve(field, view.scale);
  else view.figure.heatMap(field, field.values, field.valueColours, view.scale);
}

function hint(fields, frame) {
  const apart = fields.find(({ offset }) => offset > 0);
  if (apart) {
    return `The mean of ${apart.name} as drawn is ${apart.offset.toPrecision(2)} from the stream's own. It is rebuilt from`
      + ' the samples, so it needs every row, and the same gains.';
  }
  const names = frame.states.map(({ name }) => name);
  const summarised = names.some((name) => ['_mean', '_min', '_max'].every((ending) => names.includes(name.replace(/_mean$/, ending))) && name.endsWith('_mean'));
  return !fields.length && summarised ? 'To see the whole field, give its model or gains file: steadygain watch MODEL' : '';
}

export function drawFields(fields, frame) {
  fields.forEach(drawField);
  const text = hint(fields, frame);
  Object.assign(document.getElementById('hint'), { textContent: text, hidden: !text });
}
