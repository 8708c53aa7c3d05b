import { InputError } from '../errors.js';

function encodingOf(bytes: Uint8Array): string {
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
