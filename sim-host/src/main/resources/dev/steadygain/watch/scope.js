// Asks for frames, and keeps the header and the controls. The next frame is asked for only when
// the last is drawn, so a slow browser sees fewer frames and never falls behind.
import { drawFields } from './field.js';
import { Panel, layout } from './panel.js';

const FRAME_MS = 50;
const IDLE_MS = 500;
const TIMEOUT_MS = 5000;
const QUIET_MS = 3000;
const NO_FAULT = /^(waiting|invalid|resumed)\b/;

const byId = (id) => document.getElementById(id);
const element = (tag, className, textContent) => Object.assign(document.createElement(tag), { className, textContent });
const count = (n) => n.toLocaleString('en-US');

let latest = { ended: false, frame: null, fields: [] };
let lost = false;
let lastRowAt = 0;
let rowGapMs = 0;
let chosenWindow = null;
// While paused, a frame of each window, so that the same moment can be seen at every scale.
let frozen = null;
let zoom = null;
let dragging = false;
let panels = new Map();
let wake = () => {};

async function fetchUpdate(seconds) {
  const url = seconds === null ? 'frame' : `frame?window=${seconds}`;
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
  return response.json();
}

function noteArrival(update) {
  if (update.frame?.rows === latest.frame?.rows) return;
  const times = update.frame?.times ?? [];
  rowGapMs = times.length > 1 ? 1000 * (times.at(-1) - times.at(-2)) : 0;
  lastRowAt = performance.now();
}

function condition() {
  if (lost) {
    return ['Connection lost', 'bad', 'steadygain watch has stopped or cannot be reached. Still trying…'];
  }
  if (latest.ended) return ['Stream ended', '', ''];
  if (frozen) return ['Paused', 'warning', ''];
  if (!latest.frame?.rows) {
    return ['Waiting for data', '', 'No row has reached the standard input of steadygain watch yet.'];
  }
  const quietMs = performance.now() - lastRowAt;
  return quietMs > QUIET_MS + 2 * rowGapMs
    ? [`No data for ${Math.floor(quietMs / 1000)} s`, 'warning', '']
    : ['Live', 'good', ''];
}

function drawCondition() {
  const [label, tone, advice] = condition();
  // Screen readers announce every change, even to the same words.
  if (byId('state').textContent !== label) byId('state').textContent = label;
  byId('state').className = `chip ${tone}`;
  byId('advice').textContent = advice;
  byId('advice').hidden = !advice;
  byId('unzoom').hidden = !zoom;
  byId('pause').textContent = frozen && !latest.ended ? 'Resume' : 'Pause';
  byId('pause').disabled = latest.ended || (!frozen && (lost || !latest.frame?.rows));
  byId('window').disabled = !frozen && (lost || !latest.frame?.rows);
  document.body.classList.toggle('lost', lost);
}

function duration(seconds) {
  if (seconds < 1) return `${seconds * 1000} ms`;
  if (seconds < 60) return `${seconds} s`;
  return seconds < 3600 ? `${seconds / 60} min` : `${seconds / 3600} h`;
}

function drawFaults(frame) {
  const current = frame.status.split(' ');
  const chips = Object.entries(frame.faults).map(([word, n]) =>
    element('span', `chip ${NO_FAULT.test(word) ? 'note' : 'bad'}${current.includes(word) ? ' now' : ''}`, `${word} × ${count(n)}`));
  if (frame.unreadable) {
    chips.push(element('span', 'chip warning', `unreadable lines × ${count(frame.unreadable)}`));
  }
  byId('faults').replaceChildren(chips.some((chip) => !chip.matches('.note')) ? 'Faults' : 'No faults', ...chips);
}

// The names after the # in the address, so that a bookmark keeps them.
const pinned = () => location.hash.slice(1).split(',').filter(Boolean);

function togglePin(name) {
  const word = encodeURIComponent(name);
  location.hash = (pinned().includes(word) ? pinned().filter((other) => other !== word) : [...pinned(), word]).join();
}

// A young stream fills the window from the left; a finished one is stretched to fill it.
function timeSpan({ times, time, window }) {
  const min = Math.max(times[0], time - window);
  return zoom ?? { min, max: latest.ended && time > min ? time : min + window };
}

function drawPanels(frame) {
  const stale = panels;
  panels = new Map();
  layout(frame).forEach((content, place) => {
    const key = JSON.stringify([content.name, ...content.signals.map((signal) => signal.name)]);
    const panel = stale.get(key) ?? new Panel(content, zoomTo);
    if (!stale.delete(key)) {
      panel.figure.querySelector('button').addEventListener('click', () => togglePin(content.name));
      byId('panels').insertBefore(panel.figure, byId('panels').children[place] ?? null);
    }
    panels.set(key, panel);
    panel.figure.classList.toggle('pinned', pinned().includes(encodeURIComponent(content.name)));
    panel.draw(content, frame, timeSpan(frame));
  });
  stale.forEach((panel) => panel.remove());
}

// Zoomed in, the shortest window that reaches back far enough has the most detail.
function frameInView() {
  const reaching = zoom && [...frozen.values()].sort((a, b) => a.window - b.window)
    .find(({ time, window }) => time - window <= zoom.min);
  return reaching ?? frozen?.get(chosenWindow ?? latest.frame.window) ?? latest.frame;
}

function drawFrame() {
  const frame = frameInView();
  if (!frame?.rows) return;
  const menu = byId('window');
  if (!menu.length) menu.append(...frame.windows.map((s) => new Option(duration(s), s)));
  if (chosenWindow === null && !zoom && Number(menu.value) !== frame.window) menu.value = frame.window;
  byId('progress').textContent = `t = ${frame.time.toFixed(2)} s · ${count(frame.rows)} rows`;
  drawFaults(frame);
  drawFields(latest.fields, frame);
  drawPanels(frame);
}

async function freeze() {
  const frames = new Map();
  await Promise.allSettled(
    latest.frame.windows.map(async (seconds) => frames.set(seconds, (await fetchUpdate(seconds)).frame)));
  frozen = frames;
}

function redraw() {
  drawFrame();
  drawCondition();
}

async function togglePause() {
  if (byId('pause').disabled) return;
  if (frozen) {
    frozen = null;
    zoom = null;
    wake();
  } else {
    await freeze();
  }
  redraw();
}

// The panels share their cursor, so each of them reports the same drag.
let freezing = null;
async function zoomTo(span) {
  if (span && !frozen) await (freezing ??= freeze());
  freezing = null;
  zoom = span;
  redraw();
}

async function poll() {
  const update = await fetchUpdate(chosenWindow).catch(() => null);
  lost = update === null;
  if (update && !frozen && !dragging) {
    const summary = ({ ended, frame }) => [ended, frame?.rows, frame?.unreadable, frame?.window].join();
    const changed = summary(update) !== summary(latest);
    noteArrival(update);
    latest = update;
    if (changed) drawFrame();
  }
  drawCondition();
}

byId('pause').addEventListener('click', togglePause);
byId('window').addEventListener('change', (event) => {
  chosenWindow = Number(event.target.value);
  zoom = null;
  redraw();
  wake();
});
document.addEventListener('keydown', (event) => {
  if (event.key === ' ' && event.target === document.body && !byId('pause').disabled) {
    event.preventDefault();
    togglePause();
  }
});
byId('unzoom').addEventListener('click', () => zoomTo(null));
byId('panels').addEventListener('mousedown', (event) => { dragging = event.button === 0; });
window.addEventListener('mouseup', () => { dragging = false; }, true);
window.addEventListener('hashchange', drawFrame);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => {
  panels.forEach((panel) => panel.remove());
  panels.clear();
  drawFrame();
});

for (;;) {
  await poll();
  const idle = lost || frozen || latest.ended || document.hidden;
  await new Promise((resolve) => {
    wake = resolve;
    setTimeout(resolve, idle ? IDLE_MS : FRAME_MS);
  });
}
