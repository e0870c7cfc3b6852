// A grid of values as colours.

// Viridis, whose lightness rises steadily, so that it prints in grey.
const VIRIDIS = ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'];
const MOST_LEVELS = 13;
const RAMP_STEPS = 127;
const SWATCH = 14;

function cellAxis(count, mostLabels) {
  let step = 1;
  while (count / step > mostLabels) step *= 2;
  return {
    type: 'category',
    data: Array.from({ length: count }, (_, n) => String(n)),
    axisLine: { show: false },
    axisTick: { alignWithLabel: true, interval: step - 1, length: 4, lineStyle: { color: INK } },
    axisLabel: { ...TEXT, interval: step - 1 },
  };
}

/** Red, green and blue at a share of the way up the ramp. */
function rampColour(share) {
  const at = share * (VIRIDIS.length - 1);
  const below = Math.min(Math.floor(at), VIRIDIS.length - 2);
  const part = (stop, n) => parseInt(VIRIDIS[stop].slice(1 + 2 * n, 3 + 2 * n), 16);
  return [0, 1, 2].map(n => Math.round(part(below, n) + (at - below) * (part(below + 1, n) - part(below, n))));
}

/** One path for each colour, with neighbours of a row joined: an element for each cell would make the page slow. */
function cellPaths(rows, columns, area, colourOf) {
  const paths = new Map();
  const left = column => area.left + (area.width * column) / columns;
  const top = row => area.top + area.height * (1 - row / rows.length);
  rows.forEach((row, y) => {
    const colours = row.map(value => (value === null ? null : colourOf(value)));
    for (let from = 0, to = 1; from < row.length; to++) {
      if (to < row.length && colours[to] === colours[from]) continue;
      const box = `M${left(from)} ${top(y)}H${left(to)}V${top(y + 1)}H${left(from)}z`;
      if (colours[from]) paths.set(colours[from], (paths.get(colours[from]) ?? '') + box);
      from = to;
    }
  });
  return [...paths].map(([fill, pathData]) => ({ type: 'path', shape: { pathData }, style: { fill } }));
}

/** A colour for each whole number where there are few, and otherwise a ramp; with the width of its numbers. */
function colourScale(values, height) {
  const min = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const max = values.reduce((a, b) => Math.max(a, b), min);
  const levels = max - min + 1;
  const ends = [max, min].map(value => formatNumber(value, 3));
  const endWidth = Math.max(...ends.map(end => textWidth(end, TEXT)));
  const colourOf = value => `rgb(${rampColour(Math.round((RAMP_STEPS * (value - min)) / (max - min || 1)) / RAMP_STEPS)})`;
  const common = {
    min,
    max,
    seriesIndex: [],
    inRange: { color: VIRIDIS },
    textStyle: TEXT,
    itemWidth: SWATCH,
    padding: 0,
    hoverLink: false,
  };
  if (values.every(Number.isInteger) && levels <= MOST_LEVELS) {
    const pieces = Array.from({ length: levels }, (_, n) => ({
      value: min + n,
      label: formatNumber(min + n, 3),
      color: colourOf(min + n),
    }));
    const swatches = { itemSymbol: 'rect', itemHeight: height / levels, itemGap: 0, textGap: 4, align: 'left' };
    return {
      colourOf,
      width: SWATCH + 4 + endWidth,
      visualMap: { ...common, type: 'piecewise', pieces, selectedMode: false, ...swatches },
    };
  }
  const ramp = { type: 'continuous', text: ends, textGap: 4, itemHeight: height - 2 * (TEXT.fontSize + 4) };
  return { colourOf, width: Math.max(SWATCH, endWidth), visualMap: { ...common, ...ramp } };
}

function heatMapChart(map, width) {
  const { rows } = map;
  const columns = Math.max(0, ...rows.map(row => row.length));
  const cells = rows.flat().filter(value => value !== null);
  const scale = colourScale(cells, plotHeight(width));
  const scaleName = paragraph(map.valueLabel, LABEL, plotHeight(width));
  const { area, bottom, option } = frame(
    {
      ...map,
      tickWidth: textWidth(String(rows.length), TEXT),
      right: 12 + scale.width + 6 + scaleName.height + EDGE / 2,
    },
    width,
  );
  option.graphic.push(scaleName.at(width - EDGE / 2 - scaleName.height, area.top + area.height / 2, Math.PI / 2));
  if (!cells.length) option.graphic.push(noData(area));
  return {
    height: bottom,
    option: {
      ...option,
      xAxis: cellAxis(columns, area.width / 40),
      yAxis: cellAxis(rows.length, area.height / 30),
      visualMap: { ...scale.visualMap, show: cells.length > 0, left: area.left + area.width + 12, top: area.top },
      series: { ...drawing('cells', 0, () => cellPaths(rows, columns, area, scale.colourOf)), coordinateSystem: 'none', clip: false },
    },
    describe([left, top]) {
      const x = Math.floor((columns * (left - area.left)) / area.width);
      const y = Math.floor((rows.length * (area.top + area.height - top)) / area.height);
      const value = rows[y]?.[x] ?? null;
      return value === null ? [] : [`${map.xLabel}: ${x}`, `${map.yLabel}: ${y}`, `${map.valueLabel}: ${formatNumber(value, 4)}`];
    },
  };
}
