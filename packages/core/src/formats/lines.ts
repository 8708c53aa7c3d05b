/** What all matrix formats share: numbered lines of data, without comments, empty rows, title or closing words. */
import { InputError, quoted, withContext } from '../errors.js';

export interface Line {
  /** 1-based, as an editor shows it. */
  number: number;
  text: string;
}

const SEPARATORS = /[\s,;"]+/;
/** A spreadsheet's error cell, such as #N/A or #DIV/0!, is damaged data and no comment. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?])|%|\/\//;
const DOS_END_OF_FILE = '\x1a';

export function lineError(line: Line, message: string): InputError {
  return new InputError(`line ${line.number}: ${message}`);
}

/** Adds the line to the message of any `InputError` that `read` throws. */
export function onLine<T>(line: Line, read: () => T): T {
  return withContext(`line ${line.number}`, read);
}

export function tokensOf(line: Line): string[] {
  return line.text.split(SEPARATORS).filter((token) => token !== '');
}

/** A token with a letter, unless it looks like a number or a row of bits with a typing error. */
export function isWord(token: string): boolean {
  const isNumber = /^[-+]?\d[\d.]*e[-+]?\d+$/i.test(token);
  const isDamagedRow = token.length >= 5 && token.replace(/[01]/g, '').length <= token.length / 4;
  return /[\p{L}\uFFFD]/u.test(token) && !isNumber && !isDamagedRow;
}

/** A line of which at least half is words, or a rule without any digit. A damaged row of numbers is neither. */
function isProse(line: Line): boolean {
  if (!/\d/.test(line.text)) return true;
  const tokens = tokensOf(line).filter((token) => /[\p{L}\d\uFFFD]/u.test(token));
  return 2 * tokens.filter(isWord).length >= tokens.length;
}

/** The lines that hold data. Prose before and after them is reported in `warnings`. */
export function dataLines(text: string, warnings: string[]): Line[] {
  const lines: Line[] = [];
  text
    .replace(DOS_END_OF_FILE, '')
    .split(/\r\n|\r|\n/)
    .forEach((raw, i) => {
      const comment = raw.search(COMMENT);
      const kept = (comment < 0 ? raw : raw.slice(0, comment)).replaceAll('−', '-');
      if (/[^\s,;"]/.test(kept)) lines.push({ number: i + 1, text: kept });
    });
  const first = lines.findIndex((line) => !isProse(line));
  if (first < 0) throw new InputError('the file holds no matrix');
  const end = lines.findLastIndex((line) => !isProse(line)) + 1;
  for (const skipped of [lines.slice(0, first), lines.slice(end)].filter((part) => part.length > 0)) {
    const more = skipped.length > 1 ? ` and ${skipped.length - 1} more` : '';
    warnings.push(`skipped the text on line ${skipped[0].number}${more}: ${quoted(skipped[0].text.trim())}`);
  }
  return lines.slice(first, end);
}

/** Hands out the lines of a file in order, as whole numbers. */
export class LineReader {
  private position = 0;

  constructor(private readonly lines: readonly Line[]) {}

  get done(): boolean {
    return this.position === this.lines.length;
  }

  /** The line that was read last. */
  get line(): Line {
    return this.lines[this.position - 1];
  }

  tokens(what: string): string[] {
    if (this.done) throw lineError(this.line, `the file is cut off before ${what}`);
    return tokensOf(this.lines[this.position++]);
  }

  integers(what: string): number[] {
    return this.tokens(what).map((token) => this.integer(token, what));
  }

  integer(token: string, what: string): number {
    if (/^[-+]?\d+(\.0*)?$/.test(token)) return Number(token);
    throw lineError(this.line, `${quoted(token)} in ${what} is not a whole number`);
  }

  /** The next line, which must hold exactly `count` numbers. */
  exactly(count: number, what: string): number[] {
    const numbers = this.integers(what);
    if (numbers.length === count) return numbers;
    const hint = this.done && numbers.length < count ? '; the file may be cut off' : '';
    throw lineError(this.line, `${what} should have ${count} numbers, not ${numbers.length}${hint}`);
  }

  /** Refuses anything that is left, apart from the lines that `harmless` accepts. */
  finish(harmless: (line: Line) => boolean = () => false): void {
    const extra = this.lines.slice(this.position).find((line) => !harmless(line));
    if (extra) throw lineError(extra, `the matrix is complete, but ${quoted(extra.text.trim())} follows`);
  }
}
