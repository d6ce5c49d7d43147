// Asks for frames, and keeps the header and the controls. The next frame is asked for only when
// the last is drawn, so a slow browser sees fewer frames and never falls behind.
import { drawPanels } from './panel.js';
import { element } from './plot.js';

const FRAME_MS = 50;
const IDLE_MS = 500;
const TIMEOUT_MS = 5000;
const QUIET_MS = 3000;

const byId = (id) => document.getElementById(id);
const count = (n) => n.toLocaleString('en-US');

let latest = { ended: false, frame: null };
let lost = false;
let lastRowAt = 0;
let rowGapMs = 0;
let chosenWindow = null;
// While paused, a frame of each window, so that the same moment can be seen at every scale.
let frozen = null;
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
  if (frozen) return ['Paused', 'warning', ''];
  if (latest.ended) return ['Stream ended', '', ''];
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
  byId('pause').textContent = frozen ? 'Resume' : 'Pause';
  byId('pause').disabled = !frozen && (lost || latest.ended || !latest.frame?.rows);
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
    element('span', `chip bad${current.includes(word) ? ' now' : ''}`, `${word} × ${count(n)}`));
  if (frame.unreadable) {
    chips.push(element('span', 'chip warning', `unreadable lines × ${count(frame.unreadable)}`));
  }
  byId('faults').replaceChildren(chips.length ? 'Faults' : 'No faults', ...chips);
}

function drawFrame() {
  const frame = frozen?.get(chosenWindow ?? latest.frame.window) ?? latest.frame;
  if (!frame?.rows) return;
  const menu = byId('window');
  if (!menu.length) menu.append(...frame.windows.map((s) => new Option(duration(s), s)));
  if (chosenWindow === null && Number(menu.value) !== frame.window) menu.value = frame.window;
  byId('progress').textContent = `t = ${frame.time.toFixed(2)} s · ${count(frame.rows)} rows`;
  drawFaults(frame);
  drawPanels(byId('panels'), frame, latest.ended && !frozen);
}

async function togglePause() {
  if (byId('pause').disabled) return;
  if (frozen) {
    frozen = null;
    wake();
  } else {
    const frames = new Map();
    await Promise.allSettled(
      latest.frame.windows.map(async (seconds) => frames.set(seconds, (await fetchUpdate(seconds)).frame)));
    frozen = frames;
  }
  drawFrame();
  drawCondition();
}

async function poll() {
  const update = await fetchUpdate(chosenWindow).catch(() => null);
  lost = update === null;
  if (update && !frozen) {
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
  drawFrame();
  wake();
});
document.addEventListener('keydown', (event) => {
  if (event.key === ' ' && event.target === document.body && !byId('pause').disabled) {
    event.preventDefault();
    togglePause();
  }
});
window.addEventListener('resize', drawFrame);

for (;;) {
  await poll();
  const idle = lost || frozen || latest.ended || document.hidden;
  await new Promise((resolve) => {
    wake = resolve;
    setTimeout(resolve, idle ? IDLE_MS : FRAME_MS);
  });
}
