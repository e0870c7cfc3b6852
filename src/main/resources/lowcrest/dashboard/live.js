// Asks the node for its state a few times a second, and shows it. It asks for nothing while the tab is hidden.

import { controls } from './controls.js';
import { add, list, setText } from './dom.js';
import { draw } from './plot.js';
import { describe } from './readout.js';
import { waterfall } from './waterfall.js';

const POLL_MS = 250;
const RETRY_MS = 1000;
const PATIENCE_MS = 4000;
/** A picture older than this says how old it is. */
const STALE_S = 2;
/** A refusal is shown long enough to be read. The control has gone back by then. */
const REFUSAL_MS = 10_000;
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
  const heading = add(element, 'div', 'heading');
  const title = add(heading, 'h3');
  const age = add(heading, 'span', 'age');
  const canvas = add(element, 'canvas');
  const why = add(element, 'p', 'why');
  const below = add(element, 'div', 'below');
  const caption = add(below, 'p', 'caption');
  const readout = add(below, 'span', 'readout');
  const rows = id === 'waterfall' ? waterfall() : undefined;
  let panel, size, plot, inView, pointer;
  canvas.role = 'img';
  readout.hidden = true;

  const read = () => {
    const lines = pointer && plot && !panel.why ? describe(panel, plot, pointer, rows?.levelAt) : [];
    readout.hidden = lines.length === 0;
    setText(readout, lines.join('\n'));
  };
  const redraw = () => {
    if (inView && size?.width && !panel.why) plot = (rows?.draw ?? draw)(canvas, panel, size);
    read();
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
    pointer = undefined;
    read();
  });
  canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
    pointer = [offsetX, offsetY];
    read();
  });

  return next => {
    const changed = rows || next.at_s === undefined || next.at_s !== panel?.at_s || next.caption !== panel.caption;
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

/** Returns what sets an element's text, in which an option's name is kept on one line. */
function prose(element) {
  const showParts = list(
    element,
    part => part,
    (line, part) => {
      add(line, part.startsWith('--') ? 'code' : 'span', '', part);
      return () => {};
    },
  );
  return text => showParts(text.split(/(--[a-z-]+)/));
}

function group(parent, { id, title }) {
  const element = add(parent, 'div');
  element.id = `health-${id}`;
  add(element, 'h3', '', title);
  const showRows = list(add(element, 'div'), line => line.name, row);
  const showAdvice = prose(add(element, 'p', 'advice'));
  return next => {
    showRows(next.rows);
    showAdvice(next.advice);
  };
}

let refusal = { line: '', untilMs: 0 };
const show = {
  why: prose(add(byId('why'), 'span')),
  facts: list(byId('facts'), ([label]) => label, fact),
  controls: controls(byId('controls'), line => {
    refusal = { line, untilMs: performance.now() + REFUSAL_MS };
  }),
  tiles: list(byId('tiles'), ({ id }) => id, tile),
  signal: panels(byId('signal')),
  trends: panels(byId('trends')),
  health: list(byId('health'), ({ id }) => id, group),
};

let paused = false;
let gone = false;
/** The state that came last, and the one that is shown. */
let last, shown;

function setStatus({ level, title, why }, alarm = '') {
  gone = level === 'GONE';
  byId('status').className = level.toLowerCase();
  setText(byId('status'), title);
  show.why(why);
  setText(byId('alarm'), alarm);
  byId('alarm').hidden = !alarm;
  document.body.classList.toggle('gone', gone);
  byId('controls').disabled = gone || paused;
}

const setGone = why => setStatus({ level: 'GONE', title: 'The node has gone', why: `${why} These are its last figures.` });

/** A pause holds the figures. The status goes on, so that a link that fails meanwhile is still seen to. */
byId('pause').addEventListener('click', () => {
  paused = !paused;
  byId('pause').ariaPressed = paused;
  setText(byId('pause'), paused ? 'Resume' : 'Pause');
  byId('controls').disabled = gone || paused;
  if (!paused && last) render(last);
});

function receive(state) {
  if (!paused || !shown) render(state);
  if (state.ended) setGone('Its command has ended.');
  else setStatus(state.figures.link, state.figures.alarm);
  last = state;
}

function render(state) {
  const { figures } = state;
  nowS = state.now_s;
  if (document.title !== state.title) document.title = state.title;
  setText(byId('title'), state.title);
  setText(byId('medium'), MEDIA[state.medium]);
  show.facts(state.facts.filter(([, value]) => value));
  byId('controls').hidden = byId('note').hidden = !state.controls;
  show.controls(state.controls ?? []);
  const note = (performance.now() < refusal.untilMs && refusal.line) || state.note;
  setText(byId('note'), note || (state.hint ?? ''));
  byId('note').classList.toggle('hint', !note);
  show.signal(state.signal);
  if (figures.at_s !== shown?.figures.at_s) {
    setText(byId('heading'), figures.heading);
    show.tiles(figures.tiles);
    show.trends(figures.trends);
    show.health(figures.health);
  }
  shown = state;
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
    const replaced = state && last && state.run !== last.run; // another command has taken the port
    if (replaced && !paused) location.reload();
    else if (state && !replaced) receive(state);
    else if (!last?.ended) setGone('It does not answer.');
    if (!state || state.ended) waitMs = RETRY_MS;
  } finally {
    setTimeout(poll, Math.max(POLL_MS / 2, waitMs - (performance.now() - startMs)));
  }
}

poll();
