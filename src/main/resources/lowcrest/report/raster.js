// Many values as one picture, over two measured axes.

const TOP_SHADE = 255;

/** A PNG of `shadeAt(x, y)`, counted from the top left. */
function picture(width, height, shadeAt) {
  const colours = Array.from({ length: TOP_SHADE + 1 }, (_, shade) =>
    shade ? [...rampColour((shade - 1) / (TOP_SHADE - 1)), 255] : [255, 255, 255, 255],
  );
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pixels = new ImageData(width, height);
  for (let n = 0; n < width * height; n++) pixels.data.set(colours[shadeAt(n % width, Math.floor(n / width))], 4 * n);
  canvas.getContext('2d').putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

/** The highest shade under each pixel of the area, so that a narrow line is never lost or dimmed. */
function pixelShades({ columns, shades }, { width, height }) {
  const cells = atob(shades);
  const rows = columns && cells.length / columns;
  const under = (pixel, pixels, count) => {
    const first = Math.floor((pixel * count) / pixels);
    return [first, Math.min(count, Math.max(first + 1, Math.floor(((pixel + 1) * count) / pixels)))];
  };
  return (x, y) => {
    const [left, right] = under(x, width, columns);
    const [bottom, top] = under(height - 1 - y, height, rows);
    let shade = 0;
    for (let row = bottom; row < top; row++) {
      for (let column = left; column < right; column++) shade = Math.max(shade, cells.charCodeAt(row * columns + column));
    }
    return shade;
  };
}

function colourBar(scale, left, { top, height }) {
  const image = picture(SWATCH, height, (_, y) => TOP_SHADE - Math.round((y * (TOP_SHADE - 1)) / (height - 1)));
  const parts = [{ type: 'image', silent: true, style: { image, x: left, y: top, width: SWATCH, height } }];
  for (let at = Math.ceil(scale.min / scale.step) * scale.step; at <= scale.max; at += scale.step) {
    const y = top + (height * (scale.max - at)) / (scale.max - scale.min);
    const style = { ...TEXT, fill: INK, text: tickLabel(scale, at), verticalAlign: 'middle' };
    parts.push({ type: 'text', silent: true, x: left + SWATCH + 4, y, style });
  }
  return parts;
}

function rasterChart(raster, width) {
  const { x, y, value } = raster;
  const scaleName = paragraph(value.label, LABEL, plotHeight(width));
  const { area, bottom, option } = frame(
    {
      title: raster.title,
      xLabel: x.label,
      yLabel: y.label,
      tickWidth: widestTick(y),
      right: 12 + SWATCH + 4 + widestTick(value) + 6 + scaleName.height + EDGE / 2,
    },
    width,
  );
  const shadeAt = pixelShades(raster, area);
  const image = picture(area.width, area.height, shadeAt);
  option.graphic.push(
    { type: 'image', z: -1, silent: true, style: { image, x: area.left, y: area.top, width: area.width, height: area.height } },
    ...colourBar(value, area.left + area.width + 12, area),
    scaleName.at(width - EDGE / 2 - scaleName.height, area.top + area.height / 2, Math.PI / 2),
  );
  if (!raster.shades) option.graphic.push(noData(area));
  const axis = scale => ({ ...valueAxis(scale), splitLine: { show: false }, axisTick: { show: true, length: 4 } });
  const along = (scale, share) => scale.min + share * (scale.max - scale.min);
  return {
    height: bottom,
    option: { ...option, xAxis: axis(x), yAxis: axis(y) },
    describe([left, top]) {
      const [across, down] = [Math.floor(left - area.left), Math.floor(top - area.top)];
      const shade = across >= 0 && across < area.width && down >= 0 && down < area.height && shadeAt(across, down);
      if (!shade) return [];
      return [
        `${x.label}: ${reading(x, along(x, (across + 0.5) / area.width))}`,
        `${y.label}: ${reading(y, along(y, 1 - (down + 0.5) / area.height))}`,
        `${value.label}: ${formatNumber(along(value, (shade - 1) / (TOP_SHADE - 1)), 3)}${shade === 1 ? ' or less' : ''}`,
      ];
    },
  };
}
