import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

function textIn({ header: { msg_type: type }, content }) {
  if (type === 'error') return `${content.traceback.join('\n')}\n`;
  if (type === 'execute_result' && Object.keys(content.data).length === 1)
    return `${content.data['text/plain']}\n`;
  return content.text ?? '';
}

/** All that a cell printed, with its error, or its last value if that is plain text. */
export const textOf = ({ messages }) => messages.map(textIn).join('');

/** Writes a file, and makes its folder first. */
export function writeWithFolder(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
