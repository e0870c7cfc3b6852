// Asks the node for its state a few times a second, and shows it. It asks for nothing while the tab is hidden.

import { controls } from './controls.js';
import { add, list, setText } from './dom.js';
import { draw, number } from './plot.js';
import { waterfall } from './waterfall.js';

const POLL_MS = 250;
const RETRY_MS = 1000;
const PATIENCE_MS = 4000;
/** A picture older than this says how old it is. */
const STALE_S = 2;
const MEDIA = {
  RADIO: 'on a radio',
  RECORDING: 'on a recording',
  SIMULATION: 'simulated, as fast as it can go',
  PACED_SIMULATION: 'simulated',
};

const byId = id => document.getElementById(id);
let nowS = 0;

/** A plot is drawn only while it is in view, and only when it has changed. */
function figure(parent, { id }) {
  const element = add(parent, 'figure');
  element.id = `panel-${id}`;
  const title = add(element, 'h3');
  const canvas = add(element, 'canvas');
  const why = add(element, 'p', 'why');
  const caption = add(element, 'p', 'caption');
  const age = add(element, 'span', 'age');
  const readout = add(element, 'span', 'readout');
  const rows = id === 'waterfall' ? waterfall() : undefined;
  let panel, size, plot, inView;
  canvas.role = 'img';
  readout.hidden = true;

  const redraw = () => {
    if (inView && size?.width && !panel.why) plot = (rows?.draw ?? draw)(canvas, panel, size);
  };
  new ResizeObserver(([entry]) => {
    size = entry.contentRect;
    redraw();
  }).observe(canvas);
  new IntersectionObserver(
    entries => {
      inView = entries.at(-1).isIntersecting;
      redraw();
    },
    { rootMargin: '200px' },
  ).observe(canvas);
  canvas.addEventListener('pointerleave', () => {
    readout.hidden = true;
  });
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    const box = plot?.box;
    readout.hidden = !box || offsetX < box.left || offsetX > box.right || offsetY < box.top || offsetY > box.bottom;
    if (readout.hidden) return;
    const y = plot.y.inverse(offsetY);
    const round = value => number(Number(value.toPrecision(3)));
    setText(readout, `${round(plot.x.inverse(offsetX))}, ${round(panel.decades ? 10 ** y : y)}`);
  });

  return next => {
    const changed = rows || next.at_s === undefined || next.at_s !== panel?.at_s;
    panel = next;
    setText(title, panel.title);
    setText(why, panel.why ?? '');
    setText(caption, panel.caption ?? '');
    if (canvas.ariaLabel !== panel.title) canvas.ariaLabel = panel.title;
    canvas.hidden = Boolean(panel.why);
    why.hidden = !panel.why;
    age.hidden = Boolean(panel.why) || !(nowS - panel.at_s > STALE_S);
    if (!age.hidden) setText(age, `${Math.round(nowS - panel.at_s)} s old`);
    if (!panel.why) rows?.add(panel, nowS);
    if (changed) redraw();
  };
}

function absence(parent, panel) {
  const line = add(parent, 'p', 'absent');
  line.id = `panel-${panel.id}`;
  add(line, 'b', '', `${panel.title}: `);
  line.append(panel.why);
  return () => {};
}

/** Those that this node cannot fill come last, as a line each. */
function panels(parent) {
  const plots = add(parent, 'div', 'plots');
  const showPlots = list(plots, panel => panel.id, figure);
  const showAbsent = list(add(parent, 'div'), panel => [panel.id, panel.why], absence);
  return all => {
    const present = all.filter(panel => !panel.absent);
    plots.classList.toggle('four', present.length === 4);
    showPlots(present);
    showAbsent(all.filter(panel => panel.absent));
  };
}

function fact(parent, [label]) {
  const pair = add(parent, 'div');
  add(pair, 'dt', '', label);
  const text = add(pair, 'dd');
  return ([, value]) => setText(text, value);
}

function tile(parent, { id, label }) {
  const element = add(parent, 'div', 'tile', label);
  element.id = `tile-${id}`;
  const [value, note] = [add(element, 'strong'), add(element, 'small')];
  return next => {
    setText(value, next.value);
    setText(note, next.note);
  };
}

function row(parent, { name }) {
  const element = add(parent, 'div', 'row');
  add(element, 'span', '', name);
  const value = add(element, 'span');
  const bar = add(element, 'div', 'bar');
  const fill = add(bar, 'div');
  return next => {
    setText(value, next.value);
    element.classList.toggle('alarm', next.alarm);
    bar.hidden = next.share === undefined;
    fill.style.width = `${Math.round(100 * (next.share ?? 0))}%`;
  };
}

function group(parent, { id, title }) {
  const element = add(parent, 'div');
  element.id = `health-${id}`;
  add(element, 'h3', '', title);
  const showRows = list(add(element, 'div'), line => line.name, row);
  // An option's name is kept on one line.
  const showAdvice = list(
    add(element, 'p', 'advice'),
    part => part,
    (line, part) => {
      add(line, part.startsWith('--') ? 'code' : 'span', '', part);
      return () => {};
    },
  );
  return next => {
    showRows(next.rows);
    showAdvice(next.advice.split(/(--[a-z-]+)/));
  };
}

let refusal = '';
const show = {
  facts: list(byId('facts'), ([label]) => label, fact),
  controls: controls(byId('controls'), line => {
    refusal = line;
  }),
  tiles: list(byId('tiles'), ({ id }) => id, tile),
  signal: panels(byId('signal')),
  trends: panels(byId('trends')),
  health: list(byId('health'), ({ id }) => id, group),
};

function setStatus(kind, text) {
  byId('status').className = kind;
  setText(byId('status'), text);
  document.body.classList.toggle('gone', kind === 'gone');
  byId('controls').disabled = kind === 'gone';
}

let last;

function render(state) {
  const { figures } = state;
  nowS = state.now_s;
  if (document.title !== state.title) document.title = state.title;
  setText(byId('title'), state.title);
  setText(byId('medium'), MEDIA[state.medium]);
  show.facts(state.facts.filter(([, value]) => value));
  byId('controls').hidden = byId('note').hidden = !state.controls;
  show.controls(state.controls ?? []);
  setText(byId('note'), refusal || (state.note ?? ''));
  show.signal(state.signal);
  if (figures.at_s !== last?.figures.at_s) {
    setText(byId('heading'), figures.heading);
    show.tiles(figures.tiles);
    show.trends(figures.trends);
    show.health(figures.health);
  }
  if (state.ended) setStatus('gone', 'The node has gone: its command has ended. These are its last figures.');
  else setStatus(figures.alarm ? 'alarm' : '', figures.alarm || 'Live');
  last = state;
}

async function fetchState() {
  try {
    const reply = await fetch('state', { signal: AbortSignal.timeout(PATIENCE_MS) });
    return reply.ok ? await reply.json() : undefined;
  } catch {
    return undefined;
  }
}

async function poll() {
  const startMs = performance.now();
  let waitMs = POLL_MS;
  try {
    if (document.hidden) return;
    const state = await fetchState();
    if (state && last && state.run !== last.run)
      location.reload(); // another command has taken the port
    else if (state) render(state);
    else if (!last?.ended) setStatus('gone', 'The node has gone: it does not answer. These are its last figures.');
    if (!state || state.ended) waitMs = RETRY_MS;
  } finally {
    setTimeout(poll, Math.max(POLL_MS / 2, waitMs - (performance.now() - startMs)));
  }
}

poll();
