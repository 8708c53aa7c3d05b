/** The numbers of a report as macros of LaTeX, so that none is typed into the paper. */
import { textToLatex } from '@golomb-codes/plots';
import type { Value } from '../claim.js';
import type { PaperReport } from '../outcome.js';

/** It can stand in text and in mathematics alike. A plain numeral stays bare, for packages such as siunitx. */
function valueToLatex(value: Value): string {
  const text = String(value);
  const [, mantissa, exponent] = /^(-?[\d.]+)e\+?(-?\d+)$/.exec(text) ?? [];
  if (mantissa) return `\\ensuremath{${mantissa === '1' ? '' : `${mantissa}\\cdot `}10^{${exponent}}}`;
  if (/^-[\d.]+$/.test(text)) return `\\ensuremath{${text}}`;
  const latex = textToLatex(text);
  return latex.includes('$') ? `\\mbox{${latex}}` : latex;
}

export function macrosOf({ claims, extensions, command }: PaperReport): string {
  const macros = [...claims, ...extensions]
    .flatMap(({ numbers = {} }) => Object.entries(numbers))
    .map(([name, value]) => `\\newcommand{\\${name}}{${valueToLatex(value)}}\n`);
  return [`% Written by: ${command.replace(/\s/g, ' ')}\n`, ...macros].join('');
}
