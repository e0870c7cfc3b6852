// What all figures share: the title, the axis labels and the legend, and the room that each takes.
// A user's text reaches ECharts only as plain text: never as a template, and never in a style that has `rich`.
'use strict';

const INK = '#1a1a1a';
const TEXT = { fontFamily: 'Helvetica, Arial, sans-serif', fontSize: 12, lineHeight: 15, color: INK };
const KEY = { ...TEXT, fontSize: 11, lineHeight: 14 };
const LABEL = { ...TEXT, fontSize: 13, lineHeight: 17 };
const TITLE = { ...TEXT, fontSize: 14, lineHeight: 19, fontWeight: 'bold' };
const EDGE = 8;

const ruler = document.createElement('canvas').getContext('2d');

function textWidth(text, style) {
  ruler.font = `${style.fontWeight ?? ''} ${style.fontSize}px ${style.fontFamily}`;
  return ruler.measureText(text).width;
}

/** Lines no wider than `width`, broken after a space or a comma where there is one. */
function wrap(text, style, width) {
  const fits = line => textWidth(line.trimEnd(), style) <= width;
  const pieces = (text.match(/[^ ,]+[ ,]*|[ ,]+/g) ?? []).flatMap(word => (fits(word) ? [word] : [...word]));
  const lines = [''];
  for (const piece of pieces) {
    if (lines.at(-1) && !fits(lines.at(-1) + piece)) lines.push('');
    lines[lines.length - 1] += piece;
  }
  return lines.map(line => line.trimEnd());
}

/** Centred, wrapped text: its height, and `at`, which places the middle of its top edge. */
function paragraph(text, style, width) {
  const lines = wrap(text, style, width);
  const at = (x, y, rotation = 0) => ({
    type: 'text',
    x,
    y,
    rotation,
    silent: true,
    style: { ...style, fill: style.color, text: lines.join('\n'), align: 'center' },
  });
  return { height: lines.length * style.lineHeight, at };
}

const formatNumber = (value, digits) =>
  (value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e9)
    ? Number(value.toPrecision(digits)).toExponential()
    : String(Number.isInteger(value) ? value : Number(value.toPrecision(digits)))
  ).replaceAll('-', '−');

const plotHeight = width => Math.round(Math.min(Math.max(width * 0.58, 260), 400));

/**
 * Sets the title and axis labels around the plot area, leaving `tickWidth` for the y axis' numbers and `right`
 * beside the area, which is centred if it is `square`. Returns the area, the height used so far and the options that draw it all.
 */
function frame({ title, xLabel, yLabel, tickWidth, right, square }, width) {
  const heading = paragraph(title, TITLE, width - 2 * EDGE);
  const yName = paragraph(yLabel, LABEL, plotHeight(width));
  const margin = Math.round(EDGE + yName.height + tickWidth + 12);
  const room = Math.round(width - margin - right);
  const height = square ? Math.min(plotHeight(width), room) : plotHeight(width);
  const left = margin + (square ? Math.floor((room - height) / 2) : 0);
  const area = { left, top: EDGE + heading.height + 12, width: square ? height : room, height };
  const xName = paragraph(xLabel, LABEL, area.width);
  const xNameTop = area.top + height + 30;
  const border = { x: left, y: area.top, width: area.width, height };
  return {
    area,
    bottom: xNameTop + xName.height + EDGE,
    option: {
      animation: false,
      backgroundColor: '#fff',
      grid: area,
      graphic: [
        heading.at(width / 2, EDGE),
        yName.at(left - margin + EDGE / 2, area.top + height / 2, Math.PI / 2),
        xName.at(left + area.width / 2, xNameTop),
        { type: 'rect', z: 1, silent: true, shape: border, style: { fill: 'none', stroke: INK, lineWidth: 1 } },
      ],
    },
  };
}

/** Sets entries in columns from `top` down. Each is a legend of its own, since ECharts would not align them. */
function legend(entries, area, top, width) {
  const [icon, gap] = [36, 16];
  const widest = Math.max(0, ...entries.map(entry => textWidth(entry.label, KEY)));
  const column = Math.min(icon + 5 + Math.ceil(widest), width - 2 * EDGE);
  const fitting = Math.floor((width - 2 * EDGE + gap) / (column + gap));
  const rows = Math.ceil(entries.length / fitting) || 1;
  const used = Math.ceil(entries.length / rows) * (column + gap) - gap;
  const left = Math.max(EDGE, Math.min(area.left + (area.width - used) / 2, width - EDGE - used));
  let [y, bottom] = [top, top];
  const legends = entries.map(({ name, label, look }, n) => {
    const lines = wrap(label, KEY, column - icon - 5);
    const entryTop = n % rows ? y : top;
    y = entryTop + lines.length * KEY.lineHeight + 3;
    bottom = Math.max(bottom, y + EDGE / 2);
    return {
      data: [name],
      formatter: () => lines.join('\n'),
      textStyle: KEY,
      padding: 0,
      left: left + Math.floor(n / rows) * (column + gap),
      top: entryTop,
      itemWidth: icon,
      itemHeight: 11,
      ...look,
    };
  });
  return { legends, bottom };
}

const noData = area => paragraph('No data', LABEL, area.width).at(area.left + area.width / 2, area.top + area.height / 2);
