/** Text as LaTeX that pdflatex sets without any package. */
import { SCRIPT, isRaised } from './typography.js';

// prettier-ignore
export const MATH: Record<string, string> = {
  '<': '<', '>': '>', '|': '|', '−': '-', '·': '\\cdot', '×': '\\times', '±': '\\pm', '≤': '\\le', '≥': '\\ge', '≈': '\\approx',
  '≠': '\\ne', '≡': '\\equiv', '⌊': '\\lfloor', '⌋': '\\rfloor', '∞': '\\infty', '→': '\\to', '′': "{}'", 'α': '\\alpha',
  'β': '\\beta', 'γ': '\\gamma', 'δ': '\\delta', 'ε': '\\varepsilon', 'η': '\\eta', 'θ': '\\theta', 'λ': '\\lambda',
  'μ': '\\mu', 'π': '\\pi', 'ρ': '\\rho', 'σ': '\\sigma', 'τ': '\\tau', 'φ': '\\varphi', 'ω': '\\omega', 'Δ': '\\Delta',
  'ζ': '\\zeta', 'κ': '\\kappa', 'ν': '\\nu', 'ξ': '\\xi', 'χ': '\\chi', 'ψ': '\\psi', 'Γ': '\\Gamma', 'Λ': '\\Lambda',
  'Π': '\\Pi', 'Σ': '\\Sigma', 'Φ': '\\Phi', 'Ω': '\\Omega', 'ℓ': '\\ell', '∈': '\\in', '⌈': '\\lceil', '⌉': '\\rceil',
};
// prettier-ignore
const TEXT: Record<string, string> = {
  '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}', '"': "''", '–': '--', '—': '---',
  '…': '\\dots{}', '’': "'", '‘': '`', '“': '``', '”': "''", '\u00a0': '~',
};
/** The accented letters that LaTeX's default font encoding has. */
const LATIN = /[À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿČčĆćŁłŒœŘřŚśŠšŹ-ž]/;

function character(c: string): string {
  if (MATH[c]) return `$${MATH[c]}$`;
  if (TEXT[c]) return TEXT[c];
  if (/[{}&%$#_]/.test(c)) return `\\${c}`;
  if (/[ -~]/.test(c) || LATIN.test(c)) return c;
  // XeLaTeX and LuaLaTeX can set any other character, given a font for it. pdflatex would stop.
  return /\p{C}/u.test(c) ? ' ' : `\\ifdefined\\Umathchar ${c}\\else ?\\fi{}`;
}

function escaped(text: string): string {
  return text.replace(/([₀-₉ₕ]+)|([⁻⁰¹²³⁴-⁹]+)|[^]/gu, (c, lowered, raised) =>
    lowered || raised ? `$${lowered ? '_' : '^'}{${c.normalize('NFKC').replace('−', '-')}}$` : character(c),
  );
}

/** Escapes text for LaTeX. Subscripts, superscripts and the common symbols of mathematics keep their meaning. */
export function textToLatex(text: string): string {
  const parts = String(text).split(SCRIPT);
  return parts
    .map((part, i) => {
      if (i % 3 === 1) return '';
      return i % 3 === 0
        ? escaped(part)
        : `\\text${isRaised(parts[i - 1]) ? 'super' : 'sub'}script{${escaped(part)}}`;
    })
    .join('');
}
