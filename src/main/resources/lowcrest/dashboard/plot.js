// Draws a panel as the node describes it. The browser shares its cores with the radio, so this is plain canvas, with no animation.

const INKS = { sent: '#d55e00', heard: '#0072b2', limit: '#b0173a', plan: '#009e73', faint: '#5b6575' };
const HUES = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#1c2330', '#8a6d00'];
const TEXT = '#4a5363';
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export const number = value => String(Number(value.toPrecision(4))).replace('-', '−');

/** At most `count` + 1 round values along an axis. */
function ticks({ least, most }, count) {
  const [low, high] = least < most ? [least, most] : [most, least];
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map(n => n * decade).find(size => size >= rough * 0.999);
  const values = [];
  for (let n = Math.ceil(low / step - 1e-9); n * step <= high + 1e-9 * step; n++) values.push(n * step + 0);
  return values;
}

function scale({ least, most }, from, to) {
  const pixel = value => from + ((value - least) * (to - from)) / (most - least);
  pixel.inverse = place => least + ((place - from) * (most - least)) / (to - from);
  return pixel;
}

/** Clears the canvas and draws the axes. Returns the plot's box and scales. */
export function frame(canvas, panel, { width, height }) {
  const ratio = devicePixelRatio;
  if (canvas.width !== Math.round(width * ratio) || canvas.height !== Math.round(height * ratio)) {
    canvas.width = Math.round(width * ratio);
    canvas.height = Math.round(height * ratio);
  }
  const pen = canvas.getContext('2d', { alpha: false });
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, width + 1, height + 1);
  pen.font = '11px system-ui, sans-serif';
  pen.textBaseline = 'middle';

  const box = { left: 46, right: width - (panel.y2 ? 36 : 12), top: 20, bottom: height - 32 };
  if (panel.square) {
    box.top = 6;
    box.left = Math.round(Math.max(box.left, (width - box.bottom + box.top) / 2));
    box.right = box.left + box.bottom - box.top;
  }
  const across = box.right - box.left;
  const down = box.bottom - box.top;
  const x = scale(panel.x, box.left, box.right);
  const y = scale(panel.y, box.bottom, box.top);
  const y2 = panel.y2 && scale(panel.y2, box.bottom, box.top);

  pen.fillStyle = '#edf0f5';
  for (const [from, to] of panel.bands ?? []) pen.fillRect(x(from), box.top, x(to) - x(from), down);
  const rule = (...rectangle) => {
    pen.fillStyle = '#dde1e9';
    pen.fillRect(...rectangle.map(Math.round));
    pen.fillStyle = TEXT;
  };
  pen.textAlign = 'center';
  for (const value of ticks(panel.x, across / (panel.square ? 24 : 36))) {
    rule(x(value), box.top, 1, down);
    pen.fillText(number(value), x(value), box.bottom + 9);
  }
  pen.textAlign = 'right';
  for (const value of ticks(panel.y, panel.decades ? 4 : down / (panel.square ? 24 : 17))) {
    rule(box.left, y(value), across, 1);
    const decade = value === 0 ? '1' : `10⁻${SUPERSCRIPTS[-value]}`;
    pen.fillText(panel.decades ? decade : number(value), box.left - 4, y(value));
  }
  pen.textAlign = 'left';
  if (y2) for (const value of ticks(panel.y2, 5)) pen.fillText(number(value), box.right + 4, y2(value));

  pen.textAlign = 'center';
  pen.fillText(panel.x.label, (box.left + box.right) / 2, box.bottom + 23);
  pen.save();
  pen.rotate(-Math.PI / 2);
  pen.fillText(panel.y.label, -(box.top + box.bottom) / 2, box.left - 39, height);
  if (y2) pen.fillText(panel.y2.label, -(box.top + box.bottom) / 2, width - 7);
  pen.restore();
  pen.strokeStyle = '#9aa3b2';
  pen.lineWidth = 1;
  pen.strokeRect(box.left - 0.5, box.top - 0.5, across + 1, down + 1);
  return { pen, box, x, y, y2, width };
}

const colour = series => (series.hue === undefined ? INKS[series.ink] : HUES[series.hue % HUES.length]);

/** The known points of a series, in the units of its axes. */
export const pointsOf = (series, unit) =>
  series.y.flatMap((y, n) =>
    y === null || series.x?.[n] === null ? [] : [[series.x ? series.x[n] * unit : series.firstX + n * series.stepX, y * unit]],
  );

function drawSeries({ pen, box, x, y, y2 }, series, unit) {
  const { style } = series;
  const xOf = n => x(series.x ? series.x[n] * unit : series.firstX + n * series.stepX);
  const yOf = n => (series.right ? y2 : y)(series.y[n] * unit);
  const known = n => series.y[n] != null && (!series.x || series.x[n] != null);
  pen.fillStyle = pen.strokeStyle = colour(series);
  pen.globalAlpha = style === 'bars' ? 0.3 : style === 'dots' ? 0.6 : 1;
  pen.lineWidth = series.y.length > 200 ? 1 : 1.6;
  pen.setLineDash(style === 'dashed' ? [5, 3] : []);
  pen.beginPath();
  for (let n = 0; n < series.y.length; n++) {
    if (!known(n)) continue;
    const [left, top] = [xOf(n), yOf(n)];
    if (style === 'dots') {
      pen.fillRect(Math.round(left) - 1, Math.round(top) - 1, 2, 2);
    } else if (style === 'bars') {
      pen.fillRect(Math.round(left), top, Math.round(xOf(n + 1)) - Math.round(left), box.bottom - top);
    } else if (style === 'marks' || (style !== 'steps' && !known(n - 1) && !known(n + 1))) {
      pen.fillRect(left - 2, top - 2, 4, 4);
    } else {
      pen[known(n - 1) ? 'lineTo' : 'moveTo'](left, top);
      if (style === 'steps') pen.lineTo(xOf(n + 1), top);
    }
  }
  pen.stroke();
}

/** One line above the plot, squeezed if it has to be. */
function drawLegend({ pen, box, width }, all) {
  const named = all.filter(series => series.name);
  const widths = named.map(series => pen.measureText(series.name).width + 24);
  const total = widths.reduce((sum, one) => sum + one, 0);
  const squeeze = Math.min(1, width / total);
  let at = Math.max(0, Math.min(box.left, width - total));
  pen.textAlign = 'left';
  named.forEach((series, n) => {
    pen.fillStyle = colour(series);
    if (series.style === 'dashed') for (const dash of [0, 7]) pen.fillRect(at + dash, 9, 5, 2);
    else if (series.style === 'marks' || series.style === 'bars') pen.fillRect(at + 4, 6, 8, 8);
    else pen.fillRect(at, 9, 12, 2);
    pen.fillStyle = TEXT;
    pen.fillText(series.name, at + 15, 10, widths[n] * squeeze - 18);
    at += widths[n] * squeeze;
  });
}

export function draw(canvas, panel, size) {
  const plot = frame(canvas, panel, size);
  const { pen, box } = plot;
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
  pen.clip();
  for (const series of panel.series) drawSeries(plot, series, panel.unit);
  pen.restore();
  drawLegend(plot, panel.series);
  return plot;
}
