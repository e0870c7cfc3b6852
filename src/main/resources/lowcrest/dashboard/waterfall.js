// Keeps the spectra that the page has been sent, each at its own time. A stretch with no spectrum stays blank.

import { frame, number } from './plot.js';

const ROWS_PER_S = 4;
/** A row is held until the next, for at most so many slots, since polls are never quite even. */
const MOST_HELD = 3;
const VIRIDIS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];

function shade(share) {
  const place = Math.max(0, Math.min(0.9999, share)) * (VIRIDIS.length - 1);
  const [low, high] = VIRIDIS.slice(Math.floor(place));
  return low.map((part, n) => Math.round(part + (high[n] - part) * (place % 1)));
}

const SHADES = Array.from({ length: 256 }, (_, n) => [...shade(n / 255), 255]);

export function waterfall() {
  const picture = document.createElement('canvas');
  let image;
  /** The level of each of the image's pixels; NaN where it is blank. */
  let levels;
  let newestSlot = -Infinity;
  let lastRowSlot = -Infinity;
  let lastAtS;

  /** Every state goes in, whether or not the plot is in view. */
  function add(panel, nowS) {
    image ??= new ImageData(panel.row.length, panel.y.least * ROWS_PER_S);
    levels ??= new Float32Array(image.width * image.height).fill(NaN);
    const stride = 4 * image.width;
    const slot = Math.floor(nowS * ROWS_PER_S);
    const shift = Math.min(image.height, Math.max(0, slot - newestSlot));
    image.data.copyWithin(shift * stride, 0).fill(0, 0, shift * stride);
    levels.copyWithin(shift * image.width, 0).fill(NaN, 0, shift * image.width);
    newestSlot = slot;
    if (panel.at_s === lastAtS) return;
    lastAtS = panel.at_s;
    const rowSlot = Math.floor(panel.at_s * ROWS_PER_S);
    const { least, most } = panel.colour;
    const row = new Uint8ClampedArray(stride);
    panel.row.forEach((db, bin) => {
      if (db !== null) row.set(SHADES[Math.max(0, Math.min(255, Math.round((255 * (db - least)) / (most - least))))], 4 * bin);
    });
    const first = rowSlot - lastRowSlot <= MOST_HELD ? Math.min(rowSlot, lastRowSlot + 1) : rowSlot;
    for (let at = Math.max(first, slot - image.height + 1); at <= rowSlot; at++) {
      image.data.set(row, (slot - at) * stride);
      levels.set(
        panel.row.map(db => db ?? NaN),
        (slot - at) * image.width,
      );
    }
    lastRowSlot = rowSlot;
  }

  function draw(canvas, panel, size) {
    const plot = frame(canvas, panel, size);
    const { pen, box } = plot;
    if (picture.width !== image.width) Object.assign(picture, { width: image.width, height: image.height });
    picture.getContext('2d').putImageData(image, 0, 0);
    pen.drawImage(picture, box.left, box.top, box.right - box.left, box.bottom - box.top);

    const { least, most, label } = panel.colour;
    pen.textAlign = 'left';
    pen.fillText(number(least), box.left, 10);
    pen.fillText(`${number(most)} ${label.split(', ').at(-1)}`, box.left + 96, 10);
    const ramp = pen.createLinearGradient(box.left + 28, 0, box.left + 92, 0);
    for (const [n, rgb] of VIRIDIS.entries()) ramp.addColorStop(n / (VIRIDIS.length - 1), `rgb(${rgb})`);
    pen.fillStyle = ramp;
    pen.fillRect(box.left + 28, 6, 64, 8);
    return plot;
  }

  /** At shares of the way across and down. */
  const levelAt = (across, down) =>
    levels[Math.floor(down * image.height) * image.width + Math.min(image.width - 1, Math.floor(across * image.width))];

  return { add, draw, levelAt };
}
