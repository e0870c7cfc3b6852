// Saves a drawn figure as a file.

const PNG_SCALE = 3;

/** The browser writes the XML, since ECharts' own export does not escape text. */
function svgText(drawn) {
  const svg = drawn.cloneNode(true);
  svg.removeAttribute('style');
  return new XMLSerializer().serializeToString(svg);
}

const svgBlob = svg => new Blob(['<?xml version="1.0" encoding="UTF-8"?>\n', svgText(svg)], { type: 'image/svg+xml' });

async function pngBlob(svg) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svgText(svg))}`;
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = image.width * PNG_SCALE;
  canvas.height = image.height * PNG_SCALE;
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise(resolve => canvas.toBlob(resolve, 'image/png'));
}

const FORMATS = { SVG: svgBlob, PNG: pngBlob };

function fileStem(title) {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['figure'];
  return [...words.join('-')].slice(0, 100).join('');
}

async function save(svg, title, format) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await FORMATS[format](svg));
  link.download = `${fileStem(title)}.${format.toLowerCase()}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
