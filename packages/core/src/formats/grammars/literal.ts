/**
 * A literal of MATLAB, Octave, Python, Julia, Sage, Magma, GAP, Mathematica, R, C or JSON, or its printed form.
 *
 *     value    = [prefix] primary {suffix}
 *     primary  = entry | list | record | string | wrapper "(" arguments ")" | a name that holds a literal
 *     list     = "[" items "]" | "{" items "}" | "(" items ")" | "c(" items ")"
 *     items    = values, parted by spaces, a comma, a semicolon or a line end
 *     record   = "{" key ":" value {"," key ":" value} "}"
 *     entry    = a number, true or false, a zero block, a sum such as 0+3, or GAP's Z(2)^0 and 0*Z(2)
 *     prefix   = "new" type | Magma's "KMatrixSpace(GF(2), m, n) !" | GAP's "Z(2) *"
 *     suffix   = "." method "(" arguments ")" | "% 2" | "* Z(2)" | "// MatrixForm"
 *
 * `value.ts` says what the brackets mean, and `wrappers.ts` lists the wrappers and methods. There are no operators.
 */
import { InputError, quoted, orRefusal } from '../../errors.js';
import {
  cellOf,
  compact,
  elisionError,
  errorAt,
  isEllipsis,
  isNumeric,
  type Budget,
  type Cell,
} from '../table.js';
import { recordOf, type Field } from './record.js';
import { Cursor, type Token } from './tokens.js';
import { isCell, valueOf, type Part, type Value } from './value.js';
import {
  called,
  converted,
  isMethod,
  isWrapper,
  notCarriedOut,
  rangeOf,
  sized,
  type Argument,
} from './wrappers.js';

/** What the statements before have left. */
export interface Scope {
  values: Map<string, Value>;
  budget: Budget;
}

const MAX_DEPTH = 12;
/** A list with a stated size holds a whole matrix. */
const MAX_ITEMS = 20_000_001;
const CLOSING: Record<string, string> = { '[': ']', '{': '}', '(': ')' };

const GAP_ONE = String.raw`(?:Z\(2\)(?:\^0)?|One\(GF\(2\)\))`;
const GAP_ENTRY = new RegExp(String.raw` *(0 ?\* ?)?${GAP_ONE}(?! *[*^])`, 'y');
const BINARY_PREFIX = new RegExp(String.raw` *${GAP_ONE} *\*\s*`, 'y');
const BINARY_SUFFIX = new RegExp(String.raw` *(?:\* *${GAP_ONE}|% ?2(?= *(?:$|[;)#])))`, 'my');
const NEW = /\s*new +\w+ *(?:\[[ ,]*\] *)+\s*/y;
const SPACE = /\s*(?:[KR]MatrixSpace|MatrixSpace)\( *([\w()]+) *, *(\w+) *, *(\w+) *\) *(?:!\s*|(?=\())/y;
const RING = /\( *\d* *\)/y;
const KEY = /\s*(?:"([^"\n]*)"|'([^'\n]*)'|(\w+))\s*(?::(?!:)|=>)/y;
const KEYWORD = /\s*(\w+) *=(?!=)/y;

export const neverClosed = (line: number): InputError =>
  errorAt(line, 'the bracket is never closed; the file may be cut off');

export class LiteralReader {
  /** The names whose values were used. */
  readonly used: string[] = [];
  /** The fields of records that were passed over. */
  readonly skipped: { line: number; text: string }[] = [];
  /** The numbers of values and of lists that are being read. */
  private depth = 0;
  private lists = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
  ) {}

  value(): Value {
    const { cursor } = this;
    const { line } = cursor;
    if (++this.depth > MAX_DEPTH) throw errorAt(line, 'the brackets are nested too deeply for a matrix');
    cursor.take(NEW);
    const space = cursor.take(SPACE);
    const isBinary = cursor.take(BINARY_PREFIX);
    let value = this.primary();
    if (isBinary) converted(value, 'GF(2)', line);
    if (space) {
      const [ring, rows, columns] = space.slice(1).map((word) => String(this.scope.values.get(word) ?? word));
      if (!(Number(rows) > 0 && Number(columns) > 0)) throw notCarriedOut(line, space[0].trim());
      value = sized(converted(value, ring, line), { rows: +rows, columns: +columns }, false, line);
    }
    this.depth--;
    return isCell(value) ? value : this.suffixed(value);
  }

  private suffixed(value: Value): Value {
    const { cursor } = this;
    for (;;) {
      const { line } = cursor;
      const method = cursor.take(/\s*\.([A-Za-z_]\w*)/y)?.[1];
      if (method && !(isMethod(method) && cursor.peek().text === '('))
        throw notCarriedOut(line, `.${method}`);
      if (method) value = called(method, [{ value }, ...this.arguments()], line);
      else if (cursor.take(BINARY_SUFFIX)) converted(value, 'GF(2)', line);
      else if (!cursor.take(/ *\/\/ *MatrixForm\b/y)) return value;
    }
  }

  private primary(): Value {
    const element = this.cursor.take(GAP_ENTRY);
    if (element) return element[1] ? 0 : 1;
    const token = this.cursor.next();
    if (token.kind === 'name') return this.named(token);
    if (token.kind === 'string') return this.string(token);
    if (token.text === '{' && this.startsRecord()) return this.record(token);
    if (token.text in CLOSING) return this.list(token);
    // Rust's &[…] is a reference to the list.
    if (token.text === '&' && this.cursor.text[this.cursor.at] === '[') return this.primary();
    return this.entry(token);
  }

  private entry({ kind, text, line }: Token): Cell {
    const cell = cellOf(text);
    if (isNumeric(cell)) return cell;
    if (isEllipsis(cell)) throw elisionError(line, text);
    if (kind === 'end') throw errorAt(line, 'the file is cut off before the matrix ends');
    throw kind === 'number' ? errorAt(line, `${quoted(text)} is not a number`) : notCarriedOut(line, text);
  }

  /** A string is an entry, a table as in `np.matrix('1 0; 0 1')`, or text. */
  private string({ text, line }: Token): Value {
    const quotes = /^("""|''')/.test(text) && text.length >= 6 ? 3 : 1;
    const contents = text.slice(quotes, -quotes);
    if (!/^[-\d\s,;.]+$/.test(contents) || !/\d[\s,;]+-?\d/.test(contents)) return cellOf(contents.trim());
    const table = orRefusal(() => new LiteralReader(new Cursor(`[${contents}]`, line), this.scope).value());
    return table instanceof InputError ? contents : table;
  }

  private named({ text, line }: Token): Value {
    const { cursor, scope } = this;
    let name = text;
    while (!scope.values.has(name)) {
      const field = cursor.take(/\.[A-Za-z_]\w*/y);
      if (!field) break;
      name += field[0];
    }
    const known = scope.values.get(name);
    if (known !== undefined && !isCell(known)) {
      this.used.push(name);
      return known;
    }
    if (typeof known === 'string') name = known;
    if (/(?:^|\.)(?:GF|FiniteField|GaloisField|Integers|Rationals|Zmod)$/.test(name))
      name += cursor.take(RING)?.[0].replaceAll(' ', '') ?? '';
    if (name === 'c' && cursor.text[cursor.at] === '(') return this.list(cursor.next());
    // Julia has the type before the bracket, as in Int8[1 0], and Rust has vec![1, 0].
    if (rangeOf(name) && cursor.text[cursor.at] === '[') return converted(this.primary(), name, line);
    if (/^(vec|array)$/.test(name) && cursor.take(/!(?=\[)/y)) return this.primary();
    if (/^(Matrix|Array)$/.test(name)) name = cursor.take(/\{(\w+)(?:, ?2)?\}(?=\()/y)?.[1] ?? name;
    if (cursor.take(/ ?(?=\()/y) || (/^[A-Z][a-z]{2}/.test(name) && cursor.text[cursor.at] === '[')) {
      if (!isWrapper(name)) throw notCarriedOut(line, name);
      return called(name, this.arguments(), line);
    }
    return known ?? cellOf(name.replace(/^np\.(True|False)_$/, '$1'));
  }

  private skipLineEnds(): void {
    while (this.cursor.peek().kind === 'newline') this.cursor.next();
  }

  /** Reads `item {"," item}` up to the bracket that closes `open`. */
  private each(open: Token, item: () => void): void {
    const { cursor } = this;
    for (let parted = true; ;) {
      this.skipLineEnds();
      const token = cursor.peek();
      if (token.kind === 'end') throw neverClosed(open.line);
      if (token.text === CLOSING[open.text]) break;
      if (parted) item();
      else if (token.text === ',') cursor.next();
      else throw notCarriedOut(token.line, token.text);
      parted = !parted;
    }
    cursor.next();
  }

  private arguments(): Argument[] {
    const args: Argument[] = [];
    this.each(this.cursor.next(), () => {
      this.scope.budget.spend(this.cursor.line);
      args.push({ key: this.cursor.take(KEYWORD)?.[1], value: this.value() });
    });
    return args;
  }

  private startsRecord(): boolean {
    const back = this.cursor.mark();
    this.skipLineEnds();
    const key = this.cursor.take(KEY);
    back();
    return key !== undefined;
  }

  private record(open: Token): Value {
    const fields: Field[] = [];
    this.each(open, () => {
      const key = this.cursor.take(KEY);
      if (!key) throw notCarriedOut(this.cursor.line, this.cursor.peek().text);
      this.skipLineEnds();
      const { line } = this.cursor;
      this.scope.budget.spend(line);
      fields.push({ key: key[1] ?? key[2] ?? key[3], line, value: this.item(line) });
    });
    return recordOf(fields, (line, text) => this.skipped.push({ line, text }));
  }

  /** A value inside brackets, where a name may only be that of an entry, such as NaN. */
  private item(line: number): Value {
    const token = this.cursor.peek();
    const before = this.used.length;
    const value = this.value();
    const isWord = token.kind === 'name' && typeof value === 'string' && !/^(np\.)?(nan|NA)$/i.test(value);
    if (this.used.length > before || isWord || (token.kind === 'name' && this.scope.values.has(token.text)))
      throw notCarriedOut(line, token.text);
    return value;
  }

  private list(open: Token): Value {
    const { cursor } = this;
    const { budget } = this.scope;
    // Round brackets around a name or one value only group it.
    const groups = open.text === '(' && cursor.text[cursor.at - 2] !== 'c';
    const isRow = this.lists++ > 0;
    const parts: Part[] = [];
    let items: Value[] = [];
    let part: Omit<Part, 'items'> = { line: open.line };
    let last = open;
    const bars: number[] = [];
    let hasDash = false;
    for (;;) {
      const { at, line, depth } = cursor;
      const token = cursor.next();
      const { kind, text } = token;
      if (kind === 'end') throw neverClosed(open.line);
      // A row in brackets of its own goes on after a comma. JSON may have each entry on a line.
      if (kind === 'newline' && last.text === ',' && isRow && isCell(items[0] ?? 0)) continue;
      // Sage and textbooks part a row with a bar.
      const isBar = text === '|' && cursor.depth === 1 && last.kind === 'number' && !part.delimited;
      if (isBar) bars.push(items.length);
      else if (text === ',') {
        if (last.text === ',' || last === open) throw errorAt(token.line, 'an entry is missing before ","');
        part.delimited = true;
      } else if (kind === 'newline' || text === ';' || text === CLOSING[open.text]) {
        if (text === ';' && last.text === ';') throw notCarriedOut(token.line, ';;');
        if (hasDash && part.delimited && part.mixed) throw notCarriedOut(part.line, '-');
        if (items.length > 0) {
          parts.push({ line: part.line, delimited: part.delimited, items: compact(items as Cell[]) });
          budget.spend(part.line, parts[parts.length - 1].items);
        }
        if (text === ';' && parts.length > 0) parts[parts.length - 1].semicolon = true;
        if (text === CLOSING[open.text]) break;
        items = [];
        part = { line: token.line };
        hasDash = false;
      } else {
        const isParted = items.length === 0 || last.text === ',' || last.text === '|';
        const isNextRow = text in CLOSING && !isParted && last.text === text;
        if (!isParted && !token.spaced && !isNextRow) throw notCarriedOut(token.line, text);
        if (items.length === 0) part.line = token.line;
        part.mixed ||= !isParted;
        hasDash ||= text === '-';
        if (kind === 'number' && !(text === '0' && cursor.text[cursor.at] === '*'))
          items.push(this.entry(token));
        else {
          Object.assign(cursor, { at, line, depth });
          items.push(
            groups && items.length === 0 && cursor.depth === 1 ? this.value() : this.item(token.line),
          );
        }
        budget.requireWidth(token.line, items.length, MAX_ITEMS);
      }
      last = token;
    }
    const isSubdivided = bars
      .slice(0, 100)
      .every((at) => bars.filter((other) => other === at).length === parts.length);
    if (bars.length > 0 && (!isSubdivided || last.text === '|')) throw notCarriedOut(open.line, '|');
    this.lists--;
    const [first] = parts;
    const isOne = parts.length === 1 && first.items.length === 1 && !first.delimited;
    return groups && isOne ? first.items[0] : valueOf(open.text, open.line, parts);
  }
}
