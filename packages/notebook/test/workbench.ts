import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** All that a cell printed. */
export const textOf = ({ messages }) => messages.map(({ content }) => content.text ?? '').join('');

/** Writes a file, and makes its folder first. */
export function writeWithFolder(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
