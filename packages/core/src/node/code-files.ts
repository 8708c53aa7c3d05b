import type { Code } from '../code.js';
import { parseCode } from '../short-form.js';

/** The code that a short form or a file names. */
export function loadCode(source: string, _options: { transpose?: boolean } = {}): Code {
  return parseCode(source);
}
