import { InputError } from '../errors.js';

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, UTF-16 shows in the zero bytes of its ASCII characters.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] !== 0 ? 'utf-16be' : 'utf-8';
}

/** Decodes UTF-8 or UTF-16. A legacy code page garbles only words, and the numbers are the same in all. */
export function decodeText(contents: string | Uint8Array): string {
  const text =
    typeof contents === 'string' ? contents : new TextDecoder(encodingOf(contents)).decode(contents);
  if (text.includes('\0')) throw new InputError('this is not a text file');
  return text.replace(/^\uFEFF/, '');
}

/** Changes a long text a piece at a time, so that the matches of a pattern cannot fill the memory. */
function byPieces(text: string, change: (piece: string) => string): string {
  const pieces: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    const lineEnd = text.slice(start + 2 ** 20, start + 2 ** 22).indexOf('\n');
    end = start + (lineEnd < 0 ? 2 ** 22 : 2 ** 20 + lineEnd + 1);
    pieces.push(change(text.slice(start, end)));
  }
  return pieces.join('');
}

/** What a terminal colours its text with. */
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]{0,20}m/g;
const VARIANTS = /[−\u00a0\u2009\u202f\uff01-\uff5e]/g;

/**
 * The text with \n for every line end, ASCII for a minus, a space and full-width characters, and without colours and
 * the DOS end-of-file mark.
 */
export function normalised(text: string): string {
  const simplify = (piece: string): string =>
    piece
      .split(/\r\n?/)
      .join('\n')
      .replace(COLOUR, '')
      .replace(VARIANTS, (character) => character.normalize('NFKC').replace('−', '-'));
  const isPlain = !text.includes('\r') && !text.includes('\x1b') && text.search(VARIANTS) < 0;
  return (isPlain ? text : byPieces(text, simplify)).replace('\x1a', '');
}
