/**
 * The statements of a program, and lines of prose.
 *
 *     statement = [head] value {[","] value} end     see `literal.ts`; only lists may follow each other, as rows
 *               | any other tokens, up to an end outside all brackets
 *     head      = {type} name {"[" size "]"} [":" type] ("=" | ":=" | "<-") | words ":" | "return"
 *     end       = ";" | a line end
 *
 * Statements of the second kind are never carried out. `effects.ts` refuses a matrix that one of them may change.
 */
import { InputError, quoted, orRefusal } from '../../errors.js';
import { errorAt, isNumeric, numberOf, cellOf, widthOf, type Cell } from '../table.js';
import { LiteralReader, neverClosed, type Scope } from './literal.js';
import type { Cursor, Token } from './tokens.js';
import { isCell, isList, valueOf, type Value } from './value.js';
import { converted, notCarriedOut, rangeOf, sized } from './wrappers.js';

export interface Literal {
  line: number;
  /** The variable that it is assigned to, or the words before its colon. */
  name?: string;
  label?: string;
  values: Value[];
  reader: LiteralReader;
}

export interface Statement {
  line: number;
  /** Without line ends, and without most of a long run of numbers. */
  tokens: Token[];
  /** Why it is no literal. */
  fault: InputError;
  /** The numbers in its brackets, up to a limit, and whether they make several rows. */
  numbers: Cell[];
  holdsTable: boolean;
}

const WORD = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const TYPE = String.raw`(?:${WORD}(?:::\w+)*(?:<[\w:<>, ]{0,200}>)?(?: ?\[,?\])*[ *&]+){0,8}`;
const NAME = String.raw`${WORD}(?:\.\w+|\$\w+|\{\d+\}|\[["']\w+["']\])*`;
const SIDES = String.raw`(?: ?\[[\w *+-]{0,60}\]){0,3}`;
const CONDITION = String.raw`[ \t]*(?:(?:if|elif|for|while|with|try|except)\b|else ?:)`;
const ASSIGNMENT = new RegExp(
  String.raw`[ \t]*(?!${CONDITION})(${TYPE})(${NAME})(?:(${SIDES})(?: [A-Z]+)?\s*=?\s*(?=\{)|[ \t]*(?:::?([\w .,;:<>[\]{}]{1,200}))?(?:=(?!=)|:=|<-))`,
  'uy',
);
const LABEL =
  /[ \t]*(?:([^\n:=[\]{};]{1,200}|\w+\[\d+\]):(?![:=])|(return|[HG]|\p{L}+ ?\d+|-)[ \t](?=[ \t]*[[{(]|\w))/uy;
const OPERATORS = /^[-+*/\\^~!@&|]$/;
const MAX_NUMBERS = 10_000;

/** The size in a declaration such as `int H[3][N]`, `int H[3 * 7]` or Rust's `H: [[u8; 7]; 3]`. */
function declared(value: Value, sides: string, type: string, scope: Scope, line: number): Value {
  const rust = /^ *\[\[\w+; *(\w+)\]; *(\w+)\]/.exec(type);
  const words = rust ? [rust[2], rust[1]] : sides.replace(/^ ?\[|\]$/g, '').split(/\] ?\[|\*/);
  const numbers = words.map((word) => Number(scope.values.get(word.trim()) ?? (word.trim() || NaN)));
  const [rows, columns] = numbers;
  if (numbers.length === 2 && (rows || columns)) return sized(value, { rows, columns }, false, line);
  const list = isList(value) ? { rows: 1, columns: rows } : { rows, columns: NaN };
  if (numbers.length === 1 && rows >= 0) sized(value, list, false, line);
  return value;
}

function readLiteral(cursor: Cursor, scope: Scope): Literal {
  const { line } = cursor;
  const back = cursor.mark();
  let head = cursor.take(ASSIGNMENT);
  // Without "=", a brace starts a value only after a declaration on its line, as in C++.
  if (head && !/=|<-/.test(head[0]) && !(/>|\bint\b/.test(head[1]) && cursor.line === line)) {
    back();
    head = undefined;
  }
  const label = head ? undefined : cursor.take(LABEL);
  while (head && cursor.peek().kind === 'newline') cursor.next();
  const reader = new LiteralReader(cursor, scope);
  const start = cursor.at;
  const values = [reader.value()];
  if (head && !isCell(values[0])) {
    values[0] = declared(values[0], head[3] ?? '', head[4] ?? '', scope, line);
    const type = /\b(bool|u?int\d+)(?:_t)?\b/.exec(head[1])?.[1];
    if (type && rangeOf(type)) converted(values[0], type, line);
  }
  for (;;) {
    if (cursor.take(/[ \t]*(?:;+|[.:,$](?=[ \t]*$)|,(?= *\w+ *=))/my)) break;
    const { kind, text, line: end } = cursor.peek();
    if (kind === 'newline' || kind === 'end') break;
    const isNextRow =
      isList(values[0]) && cursor.take(/[ \t]*,?[ \t]*(?=[[{(] *-?\d)/y) && !(head && text !== ',');
    if (isNextRow) values.push(reader.value());
    // An operator after a number is named with it, as in "1 -".
    else if (isCell(values[0]))
      throw notCarriedOut(line, `${cursor.text.slice(start, cursor.at).trim()} ${text}`);
    else throw notCarriedOut(end, text);
    if (!isList(values[values.length - 1])) throw notCarriedOut(end, text);
  }
  if (head && values.length > 1)
    values.splice(0, values.length, valueOf('(', line, [{ line, items: [...values], delimited: true }]));
  const words = label?.[1] ?? label?.[2];
  return { line, name: head?.[2], label: words === 'return' ? undefined : words?.trim(), values, reader };
}

/** Whether a brace opens a block of statements, as after `int main()` or `class Code`. */
function opensBlock(tokens: Token[], cursor: Cursor): boolean {
  const after = cursor.text.slice(cursor.at, cursor.at + 200);
  if (tokens.length === 0) return /^\s*(?:[#/}]|[a-z]\w*\b(?!\s*[:,]))/i.test(after);
  const isCode = /^(for|while|if|else)$/.test(tokens[0].text) || !tokens.some(({ text }) => text === '=');
  const last = tokens[tokens.length - 1];
  return isCode && (last.text === ')' || last.kind === 'name') && /^ *(?:\n|$|[a-z/}])/i.test(after);
}

/** Whether an assignment goes on in the next line, after an operator or before a call. */
function goesOn(tokens: Token[], cursor: Cursor): boolean {
  const last = tokens.at(-1)?.text ?? '';
  if (last === '=')
    return /^\s*(?:[\w.]+\(|[-~!] ?[A-Za-z[(])/.test(cursor.text.slice(cursor.at, cursor.at + 200));
  return OPERATORS.test(last) && tokens.some(({ text }) => /^(=|:=|<-)$/.test(text));
}

/** Passes over a statement that is no literal. */
function skim(cursor: Cursor, fault: InputError, scope: Scope): Statement {
  const { line } = cursor;
  const tokens: Token[] = [];
  const numbers: Cell[] = [];
  /** The line of each bracket that is open. */
  const opened: number[] = [];
  /** The length of the current run of numbers, and how many runs may be rows. */
  let run = 0;
  let rows = 0;
  for (;;) {
    const token = cursor.next();
    const { kind, text } = token;
    if (opened.length === 0) {
      if (kind === 'end' || text === ';' || (kind === 'newline' && !goesOn(tokens, cursor))) break;
      if (text === '{' && opensBlock(tokens, cursor)) break;
    } else if (kind === 'end') throw neverClosed(opened[0]);

    if (kind === 'symbol' && '[{('.includes(text)) opened.push(token.line);
    const isStray = kind === 'symbol' && ']})'.includes(text) && opened.pop() === undefined;
    // Prose may have "a)", and a block ends with a brace.
    if (isStray && (text === ']' || numbers.length > 0))
      throw errorAt(token.line, `${quoted(text)} closes no bracket; the start of the file may be cut off`);

    const isNumber = kind === 'number' || (kind === 'string' && /^.\s*-?\d+\s*.$/.test(text));
    if (isNumber) {
      // Rows below an operator, as in `H = 1 -` above a table.
      if (opened.length === 0 && run > 0 && token.line > line) throw fault;
      const cell = cellOf(text.replace(/["'\s]/g, ''));
      if ((opened.length > 0 || run > 0) && numbers.length < MAX_NUMBERS) numbers.push(cell);
      run += widthOf({ cells: [cell] }) > 3 ? 2 : 1;
    } else if (text !== ',') {
      // Runs that end in a round bracket are mostly the arguments of calls.
      if (run > (text === ')' ? 2 : 1) && kind !== 'name') rows++;
      run = 0;
    }
    if (kind === 'newline' || run > 4) continue;
    tokens.push(token);
    scope.budget.spend(token.line);
  }
  cursor.depth = 0;
  const holdsTable = rows > 1 && numbers.length > 5 && 5 * numbers.length > tokens.length;
  return { line, tokens, fault, numbers, holdsTable };
}

/** Reads one statement. A literal that is only a number or a ring is noted in the scope, and is a `Statement` too. */
export function readStatement(cursor: Cursor, scope: Scope): Literal | Statement {
  const back = cursor.mark();
  const literal = orRefusal(() => readLiteral(cursor, scope));
  if (literal instanceof InputError && /past the limit/.test(literal.message)) throw literal;
  if (!(literal instanceof InputError) && !isCell(literal.values[0])) return literal;
  back();
  const value = literal instanceof InputError ? '' : (literal.values[0] as Cell);
  const fault = literal instanceof InputError ? literal : notCarriedOut(literal.line, String(value));
  const statement = skim(cursor, fault, scope);
  // Whatever this statement starts with is no longer a known constant.
  const name = (literal instanceof InputError ? undefined : literal.name) ?? statement.tokens[0]?.text;
  if (isCell(scope.values.get(name) ?? 0)) scope.values.delete(name);
  const isConstant = isNumeric(value) || rangeOf(String(value));
  if (isConstant && 'values' in literal && literal.name)
    scope.values.set(name, isNumeric(value) ? numberOf(value) : value);
  return statement;
}
