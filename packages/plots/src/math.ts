/**
 * Mathematics between dollar signs, in labels for which the user has asked for it. LaTeX gets it as typed. The other
 * formats get its letters, symbols and scripts.
 */
import { quoted, type Warnings } from '@golomb-codes/core/internal';
import { refuse } from './figure.js';
import { MATH, textToLatex } from './latex.js';
import { plain, subscript, superscript, unmarked } from './typography.js';

const SYMBOLS = new Map<string, string>([
  ...Object.entries(MATH).flatMap(([symbol, command]): [string, string][] =>
    command[0] === '\\' ? [[command.slice(1), symbol]] : [],
  ),
  ...Object.entries({
    epsilon: 'ε',
    phi: 'φ',
    leq: '≤',
    geq: '≥',
    neq: '≠',
    dots: '…',
    ldots: '…',
    cdots: '…',
    prime: '′',
    sim: '∼',
  }),
  ...Object.entries({ ',': ' ', ';': ' ', ' ': ' ', quad: ' ', '!': '', left: '', right: '', bmod: ' mod ' }),
  ...[...'{}%&#$_', 'log', 'ln', 'exp', 'min', 'max', 'gcd'].map((text): [string, string] => [text, text]),
]);
const FONTS = /^(math(rm|it|bf|sf|tt|cal)|text(rm|it|bf|sf|tt)?|boldsymbol|operatorname)$/;

/** Text and mathematics in turn. */
function partsOf(label: string): string[] {
  const parts = [''];
  for (const [token] of plain(label).matchAll(/\\.|[^]/gu)) {
    const isMath = parts.length % 2 === 0;
    if (isMath && (token === '%' || token === '#'))
      refuse(`in the mathematics of ${quoted(label)}, write \\${token} for ${token}`);
    if (token === '$') parts.push('');
    else parts[parts.length - 1] += !isMath && token === '\\$' ? '$' : token;
  }
  if (parts.length % 2 === 0)
    refuse(`${quoted(label)} has a $ that is not closed; write \\$ for a dollar sign`);
  if (parts.some((part, i) => i % 2 === 1 && part.trim() === ''))
    refuse(`${quoted(label)} has nothing between two $`);
  return parts;
}

function formulaToText(formula: string, onUnknown: (command: string) => void): string {
  const tokens: string[] = formula.match(/\\[a-zA-Z]+ *|\\.|[^]/gu) ?? [];
  const unbalanced = (): never =>
    refuse(`the braces or scripts in ${quoted(`$${formula}$`)} are not complete`);
  const bracketed = (text: string): string => (/^[\p{L}\d.]+$/u.test(unmarked(text)) ? text : `(${text})`);

  function group(): string {
    let text = '';
    while (tokens.length > 0 && tokens[0] !== '}') text += atom();
    return text;
  }

  function argument(): string {
    while (tokens[0] === ' ') tokens.shift();
    return atom();
  }

  function command(name: string, gap: string): string {
    if (FONTS.test(name)) return argument();
    if (/^[td]?frac$/.test(name)) return `${bracketed(argument())}/${bracketed(argument())}`;
    if (name === 'sqrt') return `√${bracketed(argument())}`;
    if (!SYMBOLS.has(name)) onUnknown(`\\${name}`);
    return (SYMBOLS.get(name) ?? `\\${name}`) + gap;
  }

  function atom(): string {
    const token = tokens.shift();
    if (token === undefined || token === '}') return unbalanced();
    if (token === '{') {
      const text = group();
      return tokens.shift() === '}' ? text : unbalanced();
    }
    // A script has no scripts of its own here, and no place where a line may break.
    if (token === '^' || token === '_')
      return (token === '^' ? superscript : subscript)(unmarked(argument()).replaceAll(' ', ''));
    const [, name, gap] = /^\\([a-zA-Z]+|.)( *)$/u.exec(token) ?? [];
    return name ? command(name, gap) : ({ '-': '−', "'": '′', '~': ' ' }[token] ?? token);
  }

  const text = group();
  return tokens.length > 0 ? unbalanced() : text;
}

/** The label for SVG and plotly.js. */
export function mathToText(label: string, warnings?: Warnings): string {
  const onUnknown = (command: string): void =>
    warnings?.add(`only pgfplots can set ${command}, and the other formats show it as typed`);
  return partsOf(label)
    .map((part, i) => (i % 2 === 0 ? part : formulaToText(part, onUnknown)))
    .join('');
}

/** Its mathematics is checked for balance, and is otherwise the user's own LaTeX. */
export function mathToLatex(label: string, escaped = textToLatex): string {
  mathToText(label);
  return partsOf(label)
    .map((part, i) => (i % 2 === 0 ? escaped(part) : `$${part}$`))
    .join('');
}
