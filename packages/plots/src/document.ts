/** The little of a browser that Observable Plot needs. */
import * as Plot from '@observablehq/plot';
import crc32 from 'crc-32';
import { zlibSync } from 'fflate';
import { DOMParser, parseHTML } from 'linkedom';

const bigEndian = (word: number): number[] => [24, 16, 8, 0].map((shift) => (word >>> shift) & 255);

function pngUrl(pixels: Uint8ClampedArray, width: number, height: number): string {
  const chunk = (type: string, data: ArrayLike<number>): number[] => {
    const body = Uint8Array.from([...new TextEncoder().encode(type), ...Array.from(data)]);
    return [...bigEndian(data.length), ...body, ...bigEndian(crc32.buf(body))];
  };
  // Each row starts with its filter, and 0 is none.
  const rows = new Uint8Array(height * (4 * width + 1));
  for (let y = 0; y < height; y++)
    rows.set(pixels.subarray(4 * width * y, 4 * width * (y + 1)), y * (4 * width + 1) + 1);
  const bytes = [
    [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a],
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, 6, 0, 0, 0]),
    chunk('IDAT', zlibSync(rows)),
    chunk('IEND', []),
  ];
  return `data:image/png;base64,${btoa(
    bytes
      .flat()
      .map((byte) => String.fromCharCode(byte))
      .join(''),
  )}`;
}

/** Red, green, blue and opacity, from 0 to 255. A colour scale reads every form of colour, and gives `rgb(…)`. */
export function rgba(color: string): number[] {
  const text = /^rgba?\(\d+, /.test(color)
    ? color
    : Plot.scale({ color: { type: 'linear', domain: [0, 1], range: [color, color] } }).apply(0);
  const [red = 0, green = 0, blue = 0, alpha = 1] =
    String(text)
      .match(/[\d.]+/g)
      ?.map(Number) ?? [];
  return [red, green, blue, 255 * alpha];
}

/** Plot paints colour ramps and rasters on a canvas, a pixel at a time or all at once. */
function createCanvas(): object {
  let pixels: Uint8ClampedArray;
  const context = {
    fillStyle: 'black',
    clearRect(): void {},
    fillRect: (x: number, y: number) => pixels.set(rgba(context.fillStyle), 4 * (y * canvas.width + x)),
    getImageData: () => ({ data: pixels.slice() }),
    createImageData: () => ({ data: pixels }),
    putImageData(): void {},
  };
  const canvas = {
    width: 1,
    height: 1,
    getContext(): object {
      pixels = new Uint8ClampedArray(4 * canvas.width * canvas.height);
      return context;
    },
    toDataURL: (): string => pngUrl(pixels, canvas.width, canvas.height),
  };
  return canvas;
}

/** A document for the `document` option of Observable Plot, which lets it draw outside a browser. */
export function chartDocument(): Document {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const createElement = document.createElement.bind(document);
  return Object.assign(document, {
    createElement: (name: string) => (name === 'canvas' ? createCanvas() : createElement(name)),
  });
}

export const parseSvg = (svg: string): Element =>
  new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement as unknown as Element;
