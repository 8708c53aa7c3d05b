/** Subscripts and superscripts. Private-use characters mark them, so nothing a user types is taken for markup. */
import { escape, unescape } from 'html-escaper';

const RAISE = '\uE000';
const LOWER = '\uE001';
const END = '\uE002';
export const SCRIPT = /([\uE000\uE001])([^\uE002]*)\uE002/;
const SHIFTS: Record<string, number> = { [RAISE]: -5, [LOWER]: 3 };

export const isRaised = (mark: string): boolean => mark === RAISE;
export const superscript = (text: string): string => RAISE + text + END;
export const subscript = (text: string): string => LOWER + text + END;

export const EBN0_LABEL = `E${subscript('b')}/N${subscript('0')} (dB)`;
export const ESN0_LABEL = `E${subscript('s')}/N${subscript('0')} (dB)`;

/** 0.001 as 10⁻³, and 0.02 as 2·10⁻². */
export function powerOfTen(value: number): string {
  const [mantissa, exponent] = value.toExponential(1).split('e').map(Number);
  if (exponent === 0) return String(mantissa);
  return `${mantissa === 1 ? '' : `${mantissa}·`}10${superscript(String(exponent).replace('-', '−'))}`;
}

/** A user's text on one line, without the characters that XML forbids or that mark scripts. */
export function plain(text: string): string {
  return String(text).replace(/[\p{Cc}\p{Co}\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** Turns the marked parts of an SVG text element into shifted spans. */
export function typeset(element: Element): void {
  const parts = (element.textContent ?? '').split(SCRIPT);
  if (parts.length === 1) return;
  element.textContent = parts[0];
  const append = (text: string, dy: number, size: string): void => {
    const span = element.ownerDocument.createElementNS('http://www.w3.org/2000/svg', 'tspan');
    span.setAttribute('dy', String(dy));
    span.setAttribute('font-size', size);
    span.textContent = text;
    if (text) element.append(span);
  };
  for (let i = 1; i < parts.length; i += 3) {
    append(parts[i + 1], SHIFTS[parts[i]], '75%');
    append(parts[i + 2], -SHIFTS[parts[i]], '100%');
  }
}

/** Text for plotly.js, which reads a subset of HTML. */
export function plotlyText(text: string): string {
  return escape(text)
    .replaceAll('&quot;', '"')
    .replace(new RegExp(SCRIPT, 'g'), (_, kind, script) =>
      kind === RAISE ? `<sup>${script}</sup>` : `<sub>${script}</sub>`,
    );
}

/** The reverse of `plotlyText`. Other tags of plotly.js are dropped. */
export function fromPlotlyText(html: string): string {
  const marked = plain(html)
    .replace(/<(sub|sup)>(.*?)<\/\1>/g, (_, tag, text) => (tag === 'sub' ? subscript : superscript)(text))
    .replace(/<br ?\/?>/g, ' ')
    .replace(/<\/?(b|i|em|span|a)( [^>]*)?>/g, '');
  return unescape(marked);
}

/** The text with its scripts set on the line. */
export const unmarked = (text: string): string => text.replace(new RegExp(SCRIPT, 'g'), '$2');

/** Like `plain`, but it keeps the scripts that this module has marked. */
export const plainWithScripts = (text: string): string =>
  String(text)
    .split(SCRIPT)
    .map((part, i) => (i % 3 === 1 ? part : plain(part) + (i % 3 === 2 ? END : '')))
    .join('');
