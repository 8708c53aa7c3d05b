/** What Tab offers: what TypeScript knows at the cursor, and the toolkit's names that have yet to be imported. */
import type * as TypeScript from 'typescript';
import { toolkitNames } from './toolkit.js';

/** Each match would replace the cell's text from `start` to `end`. Its kind is shown beside it. */
export interface Completions {
  start: number;
  end: number;
  matches: { text: string; kind: string }[];
}

/** 0 for a name that begins with the word, 1 for one that does so in another case, 2 for one that holds it, or −1. */
function rankOf(name: string, word: string): number {
  const at = name.toLowerCase().indexOf(word.toLowerCase());
  if (at !== 0) return at < 0 ? -1 : 2;
  return name.startsWith(word) ? 0 : 1;
}

/** JupyterLab has one line for this, and would break it at a space or a hyphen. */
const labelOf = (module: string): string =>
  `from\u00a0${module.replace('@golomb-codes/', '').replace('-', '\u2011')}`;

/**
 * A name that is not imported is listed with its module. All matches must replace the same text, so its import line
 * can come with it only when there is no choice: it is the only match, or it is typed in full.
 */
export function completionsAt(
  source: string,
  position: number,
  known: TypeScript.CompletionInfo | undefined,
): Completions {
  let start = position;
  while (/[\w$]/.test(source[start - 1] ?? '')) start--;
  const end = position + /^[\w$]*/.exec(source.slice(position))![0].length;
  const word = source.slice(start, position);

  const entries = known?.entries ?? [];
  const names = new Set(entries.map(({ name }) => name));
  const takesAnyName = word !== '' && known?.isMemberCompletion === false && names.has('globalThis');
  const missing = takesAnyName ? [...toolkitNames()].filter(([name]) => !names.has(name)) : [];
  const ranked = [
    ...entries.map(({ name, kind, sortText }) => ({
      text: name,
      kind: kind === 'alias' ? 'variable' : kind,
      sortText,
    })),
    // After the reader's own names, which TypeScript gives '11', and before the globals.
    ...missing.map(([text, { module }]) => ({ text, kind: labelOf(module), sortText: '12' })),
  ]
    .map((entry) => ({ ...entry, rank: rankOf(entry.text, word) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank || a.sortText.localeCompare(b.sortText) || a.text.localeCompare(b.text));

  const chosen = ranked.length === 1 ? ranked[0].text : word;
  const importLine = missing.find(([name]) => name === chosen)?.[1].importLine;
  // JupyterLab adds the cell's own longer words to the list, and would then put the whole match in the word's place.
  const others = `${source.slice(0, start)} ${source.slice(end)}`.match(/[\w$]+/g) ?? [];
  if (!importLine || others.some((other) => other.startsWith(word) && other !== word))
    return { start, end, matches: ranked.map(({ text, kind }) => ({ text, kind })) };
  return {
    start: 0,
    end,
    matches: [{ text: `${importLine}\n${source.slice(0, start)}${chosen}`, kind: 'import' }],
  };
}
