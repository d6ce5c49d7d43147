// A panel for each state or output, with the signals that track it, and one for each other signal.
const SIGNAL_COLOURS = ['muted', 'c4', 'c2', 'c3'];
const SPARSE_FAULTS = 150;
const FONT = '12px system-ui, sans-serif';
const CHARACTER_PIXELS = 7.5;

const exponent = (value) => Math.floor(Math.log10(Math.abs(value)) + 1e-9);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const known = (values) => values.filter((value) => value !== null);
const twice = (values) => values.flatMap((value) => [value, value]);

// Writes a value down to the digit of the resolution.
function label(value, resolution) {
  if (value == null) return '–';
  const last = exponent(resolution);
  if (Math.abs(value) < 10 ** last / 2) return '0';
  const text = (last < -6 && Math.abs(value) < 1e-3) || last > 5
    ? value.toExponential(clamp(exponent(value) - last, 0, 15))
    : value.toFixed(clamp(-last, 0, 15));
  return text.replaceAll('-', '−');
}

// Each slice is two points, its extremes, so that a spike of one sample always shows.
function zigzag({ low, high }) {
  return high.flatMap((top, i) => (i > 0 && high[i - 1] > top ? [top, low[i]] : [low[i], top]));
}

function colour(className) {
  const probe = document.body.appendChild(Object.assign(document.createElement('i'), { className }));
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

const faded = (rgb, alpha) => rgb.replace(')', `, ${alpha})`);

// A sample with none beside it, as a slow sensor gives, makes no line and so gets a dot.
function lonePoints(plot, series) {
  const values = plot.data[series];
  return values.flatMap((value, i) => (value !== null && values[i - 2] == null && values[i + 2] == null ? [i] : []));
}

export function layout(frame) {
  return [
    ...frame.states.map((state, i) => ({
      name: state.name,
      state,
      signals: frame.signals.filter((signal) => signal.tracks === i),
    })),
    ...frame.signals
      .filter((signal) => signal.tracks < 0)
      .map((signal) => ({ name: signal.name, state: null, signals: [signal] })),
  ];
}

export class Panel {
  // onZoom is told the times that the user has dragged across, or null to see everything again.
  constructor(content, onZoom) {
    this.content = content;
    this.faultTimes = [];
    this.figure = document.getElementById('panel').content.firstElementChild.cloneNode(true);
    this.figure.querySelector('figcaption button').textContent = content.name;
    const holder = this.figure.querySelector('.plot');
    holder.setAttribute('aria-label', `${content.name} against time`);
    this.plot = new uPlot(this.#options(onZoom), null, holder);
    this.plot.over.addEventListener('dblclick', () => onZoom(null));
    this.figure.plot = this.plot;
    this.resizing = new ResizeObserver(() => this.plot.setSize({ width: holder.clientWidth, height: holder.clientHeight }));
    this.resizing.observe(holder);
  }

  remove() {
    this.resizing.disconnect();
    this.plot.destroy();
    this.figure.remove();
  }

  draw(content, { times, faultTimes }, span) {
    this.content = content;
    this.faultTimes = faultTimes;
    const { state, signals } = content;
    const estimate = state ? [twice(state.band.high), twice(state.band.low), zigzag(state.estimate)] : [];
    this.plot.batch(() => {
      this.plot.setData([twice(times), ...signals.map((signal) => zigzag(signal.raw)), ...estimate], false);
      this.plot.setScale('x', span);
    });
    this.plot.setLegend({ idx: this.plot.cursor.idx });
    const waiting = state && state.value === null;
    const reach = state?.sd == null ? '' : ` ± ${this.#show(2 * state.sd)}`;
    this.figure.querySelector('.value').textContent =
      waiting ? 'not yet determined' : this.#show((state ?? signals[0]).value) + reach;
  }

  #show(value) {
    const [low, high] = this.range ?? [0, 1];
    return label(value, (this.content.state?.sd || (high - low) / 100) / 10);
  }

  #options(onZoom) {
    const { state, signals } = this.content;
    const blue = colour('c0');
    const line = (name, stroke, width, latest) => ({
      label: name,
      stroke,
      width,
      points: { show: false, filter: lonePoints, size: 4, width: 0, fill: stroke },
      value: (plot, value, series, index) => this.#show(index === null ? latest() : value),
    });
    const edge = { width: 0, points: { show: false }, class: 'edge' };
    const band = {
      ...edge,
      class: 'band',
      label: '2 sd',
      value: (plot, top, series, index) => {
        const bottom = plot.data[series + 1]?.[index];
        const reach = index === null ? 2 * this.content.state.sd : (top - bottom) / 2;
        return reach ? `± ${this.#show(reach)}` : '–';
      },
    };
    const axis = {
      font: FONT,
      stroke: colour('soft'),
      grid: { stroke: faded(colour('muted'), 0.22), width: 1 },
      ticks: { show: false },
      values: (plot, ticks, index, space, step) => ticks.map((tick) => label(tick, step)),
      incrs: Array.from({ length: 64 }, (_, i) => [1, 2, 5].map((m) => Number(`${m}e${i - 32}`))).flat(),
    };
    const longest = (labels) => Math.max(6, ...(labels ?? []).map((text) => text.length));
    return {
      width: 300,
      height: 150,
      padding: [8, 14, 0, 0],
      pxAlign: 0,
      scales: { x: { time: false }, y: { range: (plot) => this.#valueRange(plot) } },
      axes: [
        { ...axis, size: 24, space: (plot, index, min, max) => 40 + CHARACTER_PIXELS * label(max, (max - min) / 10).length },
        { ...axis, space: 26, size: (plot, labels) => 12 + CHARACTER_PIXELS * longest(labels) },
      ],
      series: [
        { label: 't (s)', value: (plot, time) => label(time ?? plot.data[0]?.at(-1), (plot.scales.x.max - plot.scales.x.min) / 1000) },
        ...signals.map((signal, i) => line(
          signal.name, colour(state ? SIGNAL_COLOURS[i % SIGNAL_COLOURS.length] : 'c2'), state ? 1 : 1.6,
          () => this.content.signals[i].value)),
        ...(state ? [band, edge, line('estimate', blue, 1.6, () => this.content.state.value)] : []),
      ],
      bands: state ? [{ series: [signals.length + 1, signals.length + 2], fill: faded(blue, 0.24) }] : [],
      legend: {
        mount: (plot, table) => this.figure.querySelector('.readout').append(table),
        markers: { width: 0, fill: (plot, i) => plot.series[i].stroke(plot, i) ?? faded(blue, 0.24) },
      },
      cursor: { y: false, points: { show: false }, sync: { key: 'scope', setSeries: false }, drag: { setScale: false, dist: 5 } },
      hooks: {
        drawAxes: [(plot) => this.#markFaults(plot)],
        setSelect: [(plot) => {
          const { left, width } = plot.select;
          if (width > 0) onZoom({ min: plot.posToVal(left, 'x'), max: plot.posToVal(left + width, 'x') });
          plot.setSelect({ width: 0 }, false);
        }],
      },
    };
  }

  // Keeps the last range for as long as the values fit it and fill most of it, so the axis holds still.
  #valueRange(plot) {
    const [first, last] = plot.series[0].idxs ?? [0, 0];
    const inView = (isBand) => known(plot.series.flatMap((series, i) =>
      (i > 0 && series.show && (series.width === 0) === isBand ? plot.data[i]?.slice(first, last + 1) ?? [] : [])));
    // The band is widest at the start and in gaps; it may run off the panel there.
    const band = inView(true).sort((a, b) => a - b);
    const trim = Math.floor(band.length / 50);
    const values = [...inView(false), ...(band.length ? [band[trim], band.at(-1 - trim)] : [])];
    if (!values.length) return this.range ?? [0, 1];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const [from, to] = this.range ?? [];
    if (!(low >= from && high <= to && high - low > 0.6 * (to - from))) {
      const constant = high - low <= 1e-13 * Math.abs(high) + 1e-30;
      const margin = constant ? (Math.abs(high) > 1e-28 ? Math.abs(high) / 100 : 1) : (high - low) / 10;
      this.range = [low - margin, high + margin];
    }
    return this.range;
  }

  #markFaults({ ctx, bbox, valToPos }) {
    const red = colour('fault');
    for (const x of this.faultTimes.map((time) => Math.round(valToPos(time, 'x', true)))) {
      if (x < bbox.left || x > bbox.left + bbox.width) continue;
      ctx.save();
      ctx.fillStyle = red;
      ctx.fillRect(x - 1, bbox.top, 2, bbox.height / 25);
      ctx.globalAlpha = 0.2;
      if (this.faultTimes.length <= SPARSE_FAULTS) ctx.fillRect(x, bbox.top, 1, bbox.height);
      ctx.restore();
    }
  }
}
