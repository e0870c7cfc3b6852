// Draws each <figure> from the JSON inside it, with a tooltip and buttons that save it.

/** A saved figure has this width whatever the window's. */
const SAVED_WIDTH = 720;

function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** `selected` says, by name, which curves a click on the legend has hidden. Those in `omitted` leave the legend too. */
function draw(element, plot, width, selected, omitted = []) {
  const { height, option, describe } = (plot.curves ? curvesChart : plot.rows ? heatMapChart : rasterChart)(plot, width, omitted);
  for (const entry of option.legend ?? []) entry.selected = { ...selected };
  const chart = echarts.init(element, null, { renderer: 'svg', width, height });
  chart.setOption(option);
  const svg = element.querySelector('svg');
  svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
  // Smoothing would show a seam around each cell.
  if (plot.rows) svg.setAttribute('shape-rendering', 'crispEdges');
  return { chart, describe };
}

function showTip(tip, lines, [x, y]) {
  tip.hidden = lines.length === 0;
  tip.textContent = lines.join('\n');
  tip.style.left = `${Math.max(0, Math.min(x + 12, tip.parentElement.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${y + 16}px`;
}

function setUp(figure) {
  const plot = JSON.parse(figure.querySelector('script').textContent);
  const holder = append(figure, 'div', { role: 'img', ariaLabel: plot.title });
  const tip = append(figure, 'div', { className: 'tip', hidden: true });
  const buttons = append(figure, 'div', { className: 'buttons' });
  const selected = {};
  let shown;

  function fit() {
    const width = Math.max(figure.clientWidth, 280);
    if (shown?.chart.getWidth() === width) return;
    shown?.chart.dispose();
    shown = draw(holder, plot, width, selected);
    shown.chart.on('legendselectchanged', event => {
      selected[event.name] = event.selected[event.name];
    });
  }

  holder.onpointermove = holder.onpointerdown = event => {
    const { left, top } = holder.getBoundingClientRect();
    const pixel = [event.clientX - left, event.clientY - top];
    showTip(tip, shown.describe(pixel, selected), pixel);
  };
  holder.onmouseleave = () => {
    tip.hidden = true;
  };

  for (const format of Object.keys(FORMATS)) {
    append(buttons, 'button', { type: 'button', textContent: `Save ${format}` }).onclick = () => {
      const sheet = document.createElement('div');
      const hidden = Object.keys(selected).filter(name => !selected[name]);
      const { chart } = draw(sheet, plot, SAVED_WIDTH, {}, hidden);
      save(sheet.querySelector('svg'), plot.title, format).finally(() => chart.dispose());
    };
  }

  let pending;
  addEventListener('resize', () => {
    clearTimeout(pending);
    pending = setTimeout(fit, 100);
  });
  fit();
}

for (const figure of document.querySelectorAll('figure')) {
  try {
    setUp(figure);
  } catch (error) {
    // the other figures are still drawn
    append(figure, 'p', { textContent: `This figure could not be drawn: ${error.message}` });
    console.error(error);
  }
}
