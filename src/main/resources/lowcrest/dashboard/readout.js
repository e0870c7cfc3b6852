// Says what a plot has under the pointer.

import { number, pointsOf } from './plot.js';

/** A point of a series is read if the pointer is within so many pixels of it. */
const REACH = 14;

/** An axis is labelled "quantity, unit", and reads "quantity: value unit". */
function phrase({ label }, value, digits = 3) {
  const [quantity, ...unit] = label.split(', ');
  return [`${quantity}: ${number(Number(value.toPrecision(digits)))}`, ...unit].join(' ');
}

function nearest(panel, plot, [left, top]) {
  let best = { distance: REACH };
  for (const series of panel.series ?? []) {
    const y = series.right ? plot.y2 : plot.y;
    for (const point of pointsOf(series, panel.unit)) {
      const distance = Math.hypot(plot.x(point[0]) - left, y(point[1]) - top);
      if (distance <= best.distance) best = { distance, series, point };
    }
  }
  return best;
}

/** The lines for the nearest point of a series or, with none near, for the pointer's own place. `levelAt` reads a waterfall. */
export function describe(panel, plot, [left, top], levelAt) {
  const { box } = plot;
  if (left < box.left || left > box.right || top < box.top || top > box.bottom) return [];
  const { series, point: [x, y] = [plot.x.inverse(left), plot.y.inverse(top)] } = nearest(panel, plot, [left, top]);
  const level = levelAt?.((left - box.left) / (box.right - box.left), (top - box.top) / (box.bottom - box.top));
  return [
    levelAt ? Number.isFinite(level) && phrase(panel.colour, level) : series ? series.name || panel.title : 'at the pointer',
    phrase(panel.x, panel.x.whole ? Math.floor(x) : x, 4),
    phrase(series?.right ? panel.y2 : panel.y, panel.decades ? 10 ** y : y),
  ].filter(Boolean);
}
