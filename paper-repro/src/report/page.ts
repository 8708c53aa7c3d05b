/** The report as one HTML page that needs no other file. */
import { escape } from 'html-escaper';
import { isComparison, type Comparison, type Table, type Value, type Verdict } from '../claim.js';
import type { ClaimResult, Reproduction, Section } from '../reproduce.js';
import { STYLE } from './style.js';

/** Longer tables start folded. */
const MAX_OPEN_ROWS = 25;

const text = (value: Value): string =>
  escape(value === true ? 'yes' : value === false ? 'no' : String(value));
const each = <T>(items: readonly T[], render: (item: T, i: number) => string): string =>
  items.map(render).join('');
const badge = (verdict: Verdict): string => `<span class="${verdict}">${verdict.replace('-', ' ')}</span>`;

function cell(value: Value, kind = ''): string {
  const classes = [kind, /^[-\d./e]+$/.test(String(value)) && 'number', String(value).length < 45 && 'short'];
  return `<td class="${classes.filter(Boolean).join(' ')}">${text(value)}</td>`;
}

const pair = ({ printed, computed, agrees }: Comparison): string =>
  cell(printed, 'printed') +
  cell(agrees ? computed : `≠ ${computed === false ? 'no' : computed}`, agrees ? '' : 'differs');

function table({ caption, columns, rows }: Table): string {
  const compared = columns.map((_, i) => rows.some((row) => isComparison(row[i])));
  const sides = each(compared, (both) =>
    both ? '<th class="printed">printed</th><th>computed</th>' : '<th></th>',
  );
  const html = `<div class="scroll"><table><caption>${text(caption)}</caption>
<thead><tr>${each(columns, (name, i) => `<th colspan="${compared[i] ? 2 : 1}">${text(name)}</th>`)}</tr>
${compared.includes(true) ? `<tr class="sides">${sides}</tr>` : ''}</thead>
<tbody>${each(rows, (row) => `<tr>${each(row, (value) => (isComparison(value) ? pair(value) : cell(value)))}</tr>\n`)}</tbody></table></div>`;
  return rows.length > MAX_OPEN_ROWS
    ? `<details><summary>All ${rows.length} rows</summary>${html}</details>`
    : html;
}

function section(item: Section | ClaimResult): string {
  const comparisons = 'verdict' in item ? item.comparisons : [];
  const inTable = new Set(item.table?.rows.flat());
  const listed = comparisons.filter((comparison) => !inTable.has(comparison));
  const explained = comparisons.filter(({ why }) => why);
  return `<section id="${text(item.id)}">
<h3>${text(item.title)} ${'verdict' in item ? badge(item.verdict) : '<span class="quiet">our own result</span>'}</h3>
<p><code>${text(item.id)}</code> ${text(item.summary)}</p>
${each(item.problems, (problem) => `<p class="alert">${text(problem)}</p>`)}
${
  listed.length > 0
    ? `<div class="scroll"><table><thead><tr><th></th><th class="printed">printed</th><th>computed</th></tr></thead>
<tbody>${each(listed, (c) => `<tr><td>${text(c.label)}</td>${pair(c).replaceAll('number', '')}</tr>\n`)}</tbody></table></div>`
    : ''
}
${item.figure ? `<figure>${item.figure.svg}</figure>` : ''}
${item.table ? table(item.table) : ''}
${explained.length > 0 ? `<ul>${each(explained, (c) => `<li><b>${text(c.label)}:</b> ${text(c.why!)}</li>`)}</ul>` : ''}
${each(item.notes, (note) => `<p>${text(note)}</p>`)}
</section>\n`;
}

function overview({ claims, extensions, unchanged, complete }: Reproduction): string {
  const tally = (['reproduced', 'differs', 'not-checkable'] as const)
    .map((verdict) => ({ verdict, count: claims.filter((claim) => claim.verdict === verdict).length }))
    .filter(({ count }) => count > 0);
  const changed = [...claims, ...extensions].filter(({ problems }) => problems.length > 0);
  const link = ({ id, title }: Section): string => `<a href="#${text(id)}">${text(title)}</a>`;
  const brief = ({ comparisons }: ClaimResult): string => {
    const differing = comparisons.filter(({ agrees }) => !agrees).length;
    return `${comparisons.length - differing} of ${comparisons.length}`;
  };
  return `<p>${tally.map(({ verdict, count }) => `${badge(verdict)}: ${count}`).join(' · ')}</p>
${complete ? '' : '<p class="alert">The run was interrupted. These are the items that it finished.</p>'}
${unchanged ? '<p>Every verdict and every difference is the known one.</p>' : `<p class="alert">Not as known: ${changed.map(link).join('; ')}.</p>`}
<div class="scroll"><table><thead><tr><th>Paper</th><th>Claim</th><th>Verdict</th><th>Values that agree</th></tr></thead><tbody>
${each(claims, (c) => `<tr><td>${c.id.startsWith('lrc-') ? 'LRC' : 'QC-LDPC'}</td><td>${link(c)}</td><td>${badge(c.verdict)}</td><td>${brief(c)}</td></tr>\n`)}
</tbody></table></div>
${extensions.length > 0 ? `<p>Beyond the papers: ${extensions.map(link).join(' · ')}</p>` : ''}`;
}

function part(heading: string, lead: string, items: readonly Section[]): string {
  return items.length > 0
    ? `<h2>${heading}</h2><p class="quiet">${text(lead)}</p>\n${each(items, section)}`
    : '';
}

export function reportPage(reproduction: Reproduction): string {
  const { claims, extensions, sources, command, devices } = reproduction;
  const ofPaper = (prefix: string): ClaimResult[] => claims.filter(({ id }) => id.startsWith(prefix));
  const method =
    `Simulated on ${devices.join(' and ')}, with BPSK over AWGN and flooding sum-product for at most 50 iterations. ` +
    'Eb/N0 uses the nominal rate, such as 1/2, and a frame is wrong if any code bit is. Margins and error bars are 95% intervals.';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Codes from Golomb rulers: a reproduction</title>
<style>${STYLE}</style>
<h1>Codes from Golomb rulers: a reproduction</h1>
${overview(reproduction)}
<p class="quiet">Made by <code>${text(command)}</code>. ${devices.length > 0 ? text(method) : ''}</p>
${part('Locally repairable codes', sources.lrc, ofPaper('lrc-'))}
${part('QC-LDPC codes', sources.qc, ofPaper('qc-'))}
${part('Beyond the papers', "These results are this project's own. The papers' authors claim none of them, and the literature may hold some already.", extensions)}
</html>
`;
}
