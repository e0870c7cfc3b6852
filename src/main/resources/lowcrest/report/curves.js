// A figure of curves. Logarithms are taken here, since ECharts' own logarithmic axis rounds away ticks below 1e-10.

// From the colour-blind-safe sets of Okabe and Ito, and of Tol. Seven colours and twelve marks repeat after 84 curves.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#332288', '#56b4e9'];
// A mark's size, and its corners in a square from −1 to 1; a circle has none.
// biome-ignore format: a shape to a line
const SHAPES = [
  [7.5],
  [7, [[-1, -1], [1, -1], [1, 1], [-1, 1]]],
  [8.5, [[0, -1], [1, 1], [-1, 1]]],
  [9.5, [[0, -1], [1, 0], [0, 1], [-1, 0]]],
  [9, [[-0.3, -1], [0.3, -1], [0.3, -0.3], [1, -0.3], [1, 0.3], [0.3, 0.3], [0.3, 1], [-0.3, 1], [-0.3, 0.3], [-1, 0.3], [-1, -0.3], [-0.3, -0.3]]],
  [8, [[-1, -1], [1, 0], [-1, 1]]],
];
const GREYS = ['#111', '#555'];
const DASHES = [
  [7, 4],
  [1.5, 3],
  [9, 3, 1.5, 3],
  [3.5, 3.5],
  [14, 4],
  [7, 3, 1.5, 3, 1.5, 3],
  [1.5, 2, 1.5, 7],
];
const DOWN_ARROW = 'path://M0 0h10v1.5h-4.2v5h3.2l-4 6.5l-4 -6.5h3.2v-5h-4.2z';
const MARKS_ON_A_LINE = 5;
/** More marks than this are drawn as a cloud, since an element for each would make the page slow. */
const MOST_SINGLE_MARKS = 100;
/** A cloud is this many paths, so that faint marks still darken where they crowd. */
const CLOUD_LAYERS = 8;

/** A mark's outline as path data. */
function outline(corners, [x, y], radius) {
  if (!corners) return `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0z`;
  return `M${corners.map(([across, down]) => `${x + across * radius} ${y + down * radius}`).join('L')}z`;
}

function markLook(n) {
  const color = COLOURS[n % COLOURS.length];
  const [symbolSize, corners] = SHAPES[n % SHAPES.length];
  const hollow = Math.floor(n / SHAPES.length) % 2 === 1;
  return {
    corners,
    symbol: corners ? `path://${outline(corners, [0, 0], 10)}` : 'circle',
    symbolSize,
    symbolKeepAspect: true,
    itemStyle: { color: hollow ? '#fff' : color, borderColor: color, borderWidth: hollow ? 1.3 : 0.5, opacity: 1 },
    lineStyle: { color, width: 1.6 },
  };
}

function theoryLook(n) {
  const color = GREYS[n % GREYS.length];
  return { symbol: 'circle', itemStyle: { color }, lineStyle: { color, width: 1.5, type: DASHES[n % DASHES.length] } };
}

const position = (scale, value) => (scale.logarithmic ? Math.log10(value) : value);
const isOn = (scale, at) => at >= scale.min - scale.step * 1e-6 && at <= scale.max + scale.step * 1e-6;

/** A point in the axes' coordinates. `bound` marks a zero that is shown by the top of its interval; a line's zero lies on the floor. */
function locate(values, figure, style) {
  const [x, y, low, high] = values;
  const zero = figure.y.logarithmic && y === 0;
  const bound = zero && style === 'MEASURED';
  const at = [position(figure.x, x), zero && !bound ? figure.y.min : position(figure.y, bound ? high : y)];
  const end = value => (figure.y.logarithmic && value <= 0 ? figure.y.min : Math.max(position(figure.y, value), figure.y.min));
  return {
    values,
    bound,
    at,
    visible: isOn(figure.x, at[0]) && isOn(figure.y, at[1]),
    interval: bound || low === null || high === null ? null : [end(low), end(high)],
  };
}

function tickLabel(scale, at) {
  const steps = at / scale.step;
  if (Math.abs(steps - Math.round(steps)) > 1e-6) return '';
  const text = formatNumber(Math.round(steps) * scale.step, 12);
  return scale.logarithmic ? `{base|10}{power|${text}}` : text;
}

function widestTick(scale) {
  const first = Math.ceil(scale.min / scale.step);
  const count = Math.min(Math.floor(scale.max / scale.step) - first + 1, 20);
  const labels = Array.from({ length: count }, (_, n) => tickLabel(scale, (first + n) * scale.step));
  return Math.max(0, ...labels.map(label => textWidth(label.replace(/\{\w+\||\}/g, ''), TEXT)));
}

function valueAxis(scale) {
  return {
    type: 'value',
    min: scale.min,
    max: scale.max,
    minInterval: scale.step,
    maxInterval: scale.step,
    axisLine: { show: false, onZero: false },
    axisTick: { show: true, inside: true, length: 4, lineStyle: { color: INK } },
    splitLine: { lineStyle: { color: '#d4d4d4' } },
    axisLabel: {
      ...TEXT,
      hideOverlap: true,
      formatter: at => tickLabel(scale, at),
      rich: { base: TEXT, power: { ...TEXT, fontSize: 9, padding: [0, 0, 8, 1] } },
    },
  };
}

/** A series of free shapes. `shapes` is given the function that turns coordinates into pixels. */
function drawing(name, z, shapes) {
  const renderItem = (_, api) => ({ type: 'group', children: shapes((x, y) => api.coord([x, y])) });
  return { type: 'custom', name, z, clip: true, silent: true, data: [0], renderItem };
}

const stroke = ([x1, y1], [x2, y2], color, lineWidth) => ({ type: 'line', shape: { x1, y1, x2, y2 }, style: { stroke: color, lineWidth } });

/** 2 to 9 in each decade, or the decades that have no label. */
function minorTicks(scale) {
  const within = scale.step > 1 ? [1] : [2, 3, 4, 5, 6, 7, 8, 9];
  const ticks = [];
  for (let decade = Math.floor(scale.min); scale.logarithmic && decade < scale.max; decade++) {
    ticks.push(...within.map(factor => decade + Math.log10(factor)));
  }
  return ticks;
}

const minorGrid = ({ x, y }) =>
  drawing('grid', -1, pixel => [
    ...minorTicks(x).map(at => stroke(pixel(at, y.min), pixel(at, y.max), '#ededed', 1)),
    ...minorTicks(y).map(at => stroke(pixel(x.min, at), pixel(x.max, at), '#ededed', 1)),
  ]);

/** An end that lies on or below the bottom of the axis has no cap. */
function errorBars({ name, points, look }, bottom) {
  const { color } = look.lineStyle;
  const cap = ([x, y]) => stroke([x - 3, y], [x + 3, y], color, 1);
  return drawing(name, 2, pixel =>
    points
      .filter(point => point.interval)
      .flatMap(({ at: [x], interval }) => [
        stroke(pixel(x, interval[0]), pixel(x, interval[1]), color, 1),
        ...interval.filter(end => end > bottom).map(end => cap(pixel(x, end))),
      ]),
  );
}

/** One polygon for each run of points that have an interval. */
function band({ name, points, look }) {
  const runs = [[]];
  for (const point of points) {
    if (point.interval) runs.at(-1).push(point);
    else runs.push([]);
  }
  return drawing(name, 1, pixel =>
    runs
      .filter(run => run.length > 1)
      .map(run => {
        const edge = end => run.map(point => pixel(point.at[0], point.interval[end]));
        const style = { fill: look.lineStyle.color, opacity: 0.18 };
        return { type: 'polygon', shape: { points: [...edge(0), ...edge(1).reverse()] }, style };
      }),
  );
}

/** A few points evenly spaced along a line, which tell it from the others in grey. Each curve starts elsewhere. */
function sparse({ points, index }, { x, y }) {
  const visible = points.filter(point => point.visible && !(y.logarithmic && point.values[1] === 0));
  if (visible.length <= MARKS_ON_A_LINE) return visible;
  let length = 0;
  const along = visible.map(({ at }, n) => {
    const before = visible[Math.max(n - 1, 0)].at;
    length += Math.hypot((at[0] - before[0]) / (x.max - x.min), (at[1] - before[1]) / (y.max - y.min));
    return length;
  });
  const phase = (0.5 + index * 0.382) % 1;
  const chosen = Array.from(
    { length: MARKS_ON_A_LINE },
    (_, n) => visible[along.findIndex(distance => distance >= (length * (n + phase)) / MARKS_ON_A_LINE)],
  );
  return [...new Set(chosen)].filter(Boolean);
}

const scatter = (name, points, look) => ({
  type: 'scatter',
  name,
  z: 4,
  silent: true,
  clip: false,
  progressive: 0,
  ...look,
  data: points.filter(point => point.visible).map(point => point.at),
});

/** Many marks in a few elements. */
function cloud({ name, points, look }, size, opacity) {
  const { color, borderColor, borderWidth } = look.itemStyle;
  const style = { fill: color, stroke: borderColor, lineWidth: color === borderColor ? 0 : borderWidth / 2, opacity };
  return drawing(name, 2, pixel => {
    const marks = points.filter(point => point.visible).map(({ at }) => outline(look.corners, pixel(...at), size / 2));
    return Array.from({ length: Math.min(CLOUD_LAYERS, marks.length) }, (_, layer) => ({
      type: 'path',
      shape: { pathData: marks.filter((_, n) => n % CLOUD_LAYERS === layer).join('') },
      style,
    }));
  });
}

/** A white rim sets a solid mark off from a dense trace. */
function rimmed(look) {
  const solid = look.itemStyle.color === look.itemStyle.borderColor;
  return solid
    ? { ...look, symbolSize: look.symbolSize + 1.5, itemStyle: { ...look.itemStyle, borderColor: '#fff', borderWidth: 1 } }
    : look;
}

const arrows = (name, points, color) =>
  scatter(name, points, { symbol: DOWN_ARROW, symbolSize: [10, 13], symbolOffset: [0, 6], itemStyle: { color, opacity: 1 } });

/** Draws nothing, but gives the legend a mark without a line, set where the other icons have theirs. */
const markIcon = (name, look) => ({ type: 'line', name, data: [], ...look });

/** The legend takes its icon from the first series. */
function curveSeries(curve, figure) {
  const { name, points, look } = curve;
  const line = {
    type: 'line',
    name,
    z: 3,
    silent: true,
    showSymbol: false,
    legendHoverLink: false,
    ...look,
    data: points.map(point => (point.bound ? [point.at[0], null] : point.at)),
  };
  switch (curve.style) {
    case 'MEASURED':
      return [
        line,
        errorBars(curve, figure.y.min),
        scatter(
          name,
          points.filter(point => !point.bound),
          look,
        ),
        arrows(
          name,
          points.filter(point => point.bound),
          look.lineStyle.color,
        ),
      ];
    case 'LINE':
      return [line, band(curve), scatter(name, sparse(curve, figure), look)];
    case 'TRACE':
      return [{ ...line, lineStyle: { ...look.lineStyle, width: 1 } }, scatter(name, sparse(curve, figure), rimmed(look))];
    case 'STEPS':
      return [{ ...line, step: 'end' }, scatter(name, sparse(curve, figure), look)];
    case 'DOTS':
      return [markIcon(name, look), cloud(curve, 0.45 * look.symbolSize, 0.55)];
    case 'THEORY':
      return [{ ...line, showSymbol: points.every(({ at }) => String(at) === String(points[0].at)) }];
    default:
      return [
        markIcon(name, look),
        points.length > MOST_SINGLE_MARKS ? cloud(curve, 0.7 * look.symbolSize, 1) : scatter(name, points, look),
      ];
  }
}

function legendEntries(curves) {
  const entries = curves.map(({ name, label, style, look }) => ({
    name,
    label,
    look: {
      itemStyle: { ...look.itemStyle, opacity: style === 'THEORY' ? 0 : 1 },
      lineStyle: { ...look.lineStyle, opacity: style === 'MARKS' || style === 'DOTS' ? 0 : 1 },
    },
  }));
  if (curves.some(curve => curve.points.some(point => point.bound && point.visible))) {
    const look = { itemStyle: { color: INK, borderWidth: 0 }, lineStyle: { opacity: 0 }, itemHeight: 14, selectedMode: false };
    entries.push({ name: 'bound', label: 'measured 0: top of 95% interval', look });
  }
  return entries;
}

/** Says what the bars and bands of these curves are. */
function intervalNotes(curves) {
  const have = style => curves.some(curve => curve.style === style && curve.points.some(point => point.interval));
  const kinds = [have('MEASURED') && 'error bars', have('LINE') && 'shaded bands'].filter(Boolean).join(' and ');
  return kinds ? [`The ${kinds} are 95% confidence intervals.`] : [];
}

/** Four digits, or more on an axis that lies far from zero, as a radio frequency does. */
function reading(scale, value) {
  const extra = scale.logarithmic ? 0 : Math.ceil(Math.log10(Math.abs(value) / (scale.max - scale.min)));
  return formatNumber(value, 4 + Math.min(Math.max(extra, 0), 11));
}

/** The lines that describe the point nearest to a pixel, if one is near. */
function describePoint(figure, curves, area, [left, top]) {
  const { x, y } = figure;
  let nearest = { distance: 30 };
  for (const curve of curves) {
    for (const { at, visible, values } of curve.points) {
      const distance = Math.hypot(
        area.left + (area.width * (at[0] - x.min)) / (x.max - x.min) - left,
        area.top + (area.height * (y.max - at[1])) / (y.max - y.min) - top,
      );
      // Where theory runs through a measured point, the point is what was asked for.
      const handicap = curve.style === 'THEORY' ? 6 : 0;
      if (visible && distance + handicap < nearest.distance) nearest = { distance: distance + handicap, curve, values };
    }
  }
  if (!nearest.curve) return [];
  const [, yText, low, high] = nearest.values.map(value => (value === null ? null : formatNumber(value, 4)));
  const lines = [nearest.curve.label, `${x.label}: ${reading(x, nearest.values[0])}`, `${y.label}: ${yText}`];
  return low && high ? [...lines, `95% interval: ${low} to ${high}`] : lines;
}

/** A curve that is empty or `omitted` is neither drawn nor listed, but keeps its look from the others. */
function curvesChart(figure, width, omitted) {
  let [marked, computed] = [0, 0];
  const all = figure.curves.map((curve, index) => ({
    ...curve,
    index,
    name: `curve ${index}`,
    look: curve.style === 'THEORY' ? theoryLook(computed++) : markLook(marked++),
    points: curve.points.map(values => locate(values, figure, curve.style)),
  }));
  const curves = all.filter(curve => curve.points.length && !omitted.includes(curve.name));
  const { area, bottom, option } = frame(
    {
      title: figure.title,
      xLabel: figure.x.label,
      yLabel: figure.y.label,
      tickWidth: widestTick(figure.y),
      right: EDGE + widestTick(figure.x) / 2,
      square: figure.square,
    },
    width,
  );
  const key = legend(legendEntries(curves), area, bottom, width);
  if (!curves.length) option.graphic.push(noData(area));
  const notes = [...intervalNotes(curves), ...figure.notes].join(' ');
  const footnote = paragraph(notes, KEY, width - 2 * EDGE);
  if (notes) option.graphic.push(footnote.at(width / 2, key.bottom));
  const series = curves.flatMap(curve => curveSeries(curve, figure));
  series.push(minorGrid(figure), markIcon('bound', { symbol: DOWN_ARROW }));
  return {
    height: key.bottom + (notes ? footnote.height + EDGE : 0),
    option: { ...option, xAxis: valueAxis(figure.x), yAxis: valueAxis(figure.y), legend: key.legends, series },
    describe: (pixel, selected) =>
      describePoint(
        figure,
        curves.filter(curve => selected[curve.name] !== false),
        area,
        pixel,
      ),
  };
}
