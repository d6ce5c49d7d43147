// A panel for each state, with the signals that track it, and one for each other signal.
import { Scale, bandPath, element, linePaths, markPath, shape, tickMarks } from './plot.js';

const SIGNAL_COLOURS = ['muted', 'c4', 'c2', 'c3'];
const SWATCHES = { band: 'M0 0H24V12H0', line: 'M1 6H23' };
const SPARSE_FAULTS = 150;
const CHARACTER_PIXELS = 8;

// Each panel's y scale, kept from frame to frame so that the axis holds still.
const scales = new Map();

export function drawPanels(container, frame, ended) {
  const panels = [
    ...frame.states.map((state, i) => ({
      name: state.name,
      state,
      signals: frame.signals.filter((signal) => signal.tracks === i),
    })),
    ...frame.signals
      .filter((signal) => signal.tracks < 0)
      .map((signal) => ({ name: signal.name, state: null, signals: [signal] })),
  ];
  while (container.children.length > panels.length) container.lastElementChild.remove();
  while (container.children.length < panels.length) {
    container.append(document.getElementById('panel').content.firstElementChild.cloneNode(true));
  }
  const x = timeScale(frame, ended);
  const { width, height } = container.querySelector('.plot').getBoundingClientRect();
  const xTicks = x.ticksAcross(width, CHARACTER_PIXELS);
  let longest = 5;
  panels.forEach((panel, i) => {
    const figure = container.children[i];
    const y = valueScale(panel, frame.window);
    const yTicks = y.ticks(Math.max(3, height / 45));
    longest = Math.max(longest, ...yTicks.map((tick) => tick.label.length));
    figure.querySelector('.ticks').replaceChildren(...tickMarks(xTicks, yTicks));
    figure.querySelector('.data').replaceChildren(...traces(panel, frame, x, y));
    drawReadout(figure, panel, y);
  });
  container.style.setProperty('--left', `${10 + CHARACTER_PIXELS * longest}px`);
}

// A young stream fills the window from the left; a finished one is stretched to fill it.
function timeScale({ times, time, window }, ended) {
  const start = Math.max(times[0], time - window);
  return new Scale(start, ended && time > start ? time : start + window);
}

function valueScale({ name, state, signals }, window) {
  const known = (envelope) => [...envelope.low, ...envelope.high].filter((value) => value !== null);
  const values = [...signals.map((signal) => signal.raw), ...(state ? [state.estimate] : [])].flatMap(known);
  if (state) {
    // The band is widest at the start and in gaps; it may run off the panel there.
    const band = known(state.band).sort((a, b) => a - b);
    const trim = Math.floor(band.length / 50);
    if (band.length) values.push(band[trim], band.at(-1 - trim));
  }
  const key = `${window} ${name}`;
  scales.set(key, Scale.around(values, scales.get(key)));
  return scales.get(key);
}

function group(colour, ...paths) {
  const g = shape('g', { class: colour });
  g.append(...paths.map(([kind, d]) => shape('path', { class: kind, d })));
  return g;
}

function signalColour(state, i) {
  return state ? SIGNAL_COLOURS[i % SIGNAL_COLOURS.length] : 'c2';
}

function traces({ state, signals }, { times, faultTimes }, x, y) {
  const line = (envelope, kind) => {
    const { joined, lone } = linePaths(times, envelope, x, y);
    return [[kind, joined], ['dots fine', lone]];
  };
  const layers = signals.map((signal, i) => group(signalColour(state, i), ...line(signal.raw, state ? 'line busy' : 'line')));
  if (state) {
    layers.push(group('c0', ['band', bandPath(times, state.band, x, y)], ...line(state.estimate, 'line')));
  }
  const rules = faultTimes.length <= SPARSE_FAULTS ? markPath(faultTimes, x, 1) : '';
  return [group('fault', ['rules', rules], ['flags', markPath(faultTimes, x, 0.04)]), ...layers];
}

function legendEntry(colour, kinds, label, value) {
  const swatch = shape('svg', { width: 24, height: 12 });
  swatch.append(group(colour, ...kinds.map((kind) => [kind, SWATCHES[kind]])));
  const entry = element('li', '', '');
  entry.append(swatch, label, ...(value ? [element('b', '', value)] : []));
  return entry;
}

function drawReadout(figure, { name, state, signals }, y) {
  const resolution = (state?.sd || (y.high - y.low) / 100) / 10;
  const show = (value) => (value === null ? '–' : Scale.label(value, resolution));
  const hasBand = state?.band.low.some((value) => value !== null);
  const reach = state?.sd == null ? '' : ` ± ${show(2 * state.sd)}`;
  const legend = state
    ? [
      legendEntry('c0', hasBand ? ['band', 'line'] : ['line'], hasBand ? 'estimate ± 2 sd' : 'estimate'),
      ...signals.map((signal, i) => legendEntry(signalColour(state, i), ['line'], signal.name, show(signal.value))),
    ]
    : [legendEntry(signalColour(state, 0), ['line'], 'raw signal')];
  figure.querySelector('figcaption').textContent = name;
  figure.querySelector('.plot').setAttribute('aria-label', `${name} against time`);
  figure.querySelector('.value').textContent = show((state ?? signals[0]).value) + reach;
  figure.querySelector('.legend').replaceChildren(...legend);
}
