// Buttons that save a chart as SVG or PNG.

import { drawForPaper } from './paper-figure.mjs';

const DOTS_PER_INCH = 600;
const DOTS_PER_MM = DOTS_PER_INCH / 25.4;

// A PNG begins with its signature and its IHDR chunk.
const PNG_HEAD_BYTES = 33;

/**
 * @param {HTMLElement} figure
 * @param {() => import('./paper-figure.mjs').Chart} current The chart as the reader has it, without the lines that are hidden.
 */
export function offerSaving(figure, current) {
  const buttons = ['SVG', 'PNG'].map((kind) => {
    const button = document.createElement('button');
    button.textContent = kind;
    button.ariaLabel = `Save ${current().title} as ${kind}`;
    button.addEventListener('click', async () => {
      const chart = current();
      const drawn = drawForPaper(chart);
      const file = kind === 'SVG' ? new Blob([drawn.svg], { type: 'image/svg+xml' }) : await toPng(drawn);
      download(file, `${fileName(chart.title)}.${kind.toLowerCase()}`);
    });
    return button;
  });
  const holder = Object.assign(document.createElement('div'), { className: 'saving' });
  holder.append(...buttons);
  figure.prepend(holder);
}

/** @param {string} title */
function fileName(title) {
  const words = title.replaceAll('σ⁰', 'sigma0').match(/[\p{L}\p{N}]+(\.\d+)?/gu) ?? ['chart'];
  return words.join('-').slice(0, 100);
}

/**
 * @param {Blob} file
 * @param {string} name
 */
function download(file, name) {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {ReturnType<typeof drawForPaper>} drawn */
async function toPng({ svg, widthMm, heightMm }) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(widthMm * DOTS_PER_MM), Math.round(heightMm * DOTS_PER_MM));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await canvas.convertToBlob({ type: 'image/png' });
  return new Blob([png.slice(0, PNG_HEAD_BYTES), resolutionChunk(), png.slice(PNG_HEAD_BYTES)], { type: png.type });
}

/** A canvas writes no resolution, and without one a word processor takes the figure for a metre wide. */
function resolutionChunk() {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  const dotsPerMetre = Math.round(1000 * DOTS_PER_MM);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  view.setUint32(8, dotsPerMetre);
  view.setUint32(12, dotsPerMetre);
  view.setUint8(16, 1);
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  return chunk;
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
  let sum = ~0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum >>> 0;
}
