/** The report as one HTML page that needs no other file. */
import { plotlyFigure, type Figure } from '@golomb-codes/plots';
import { escape } from 'html-escaper';
import { isComparison, type Comparison, type Framing, type Part, type Table, type Value } from '../claim.js';
import type { ClaimResult, PaperReport, Section } from '../outcome.js';
import { STYLE } from './style.js';
import { beyondOf, findingsOf, partOf, tallyOf, verdictText, type Phrase } from './summary.js';

/** Longer tables start folded. */
const MAX_OPEN_ROWS = 25;
/** In pixels: a screen of 390, less the page's margins. */
const PHONE_FIGURE_WIDTH = 358;

const text = (value: Value): string =>
  escape(value === true ? 'yes' : value === false ? 'no' : String(value));
/** Sentences mark a command with backticks. */
const prose = (sentences: string): string => text(sentences).replace(/`([^`]+)`/g, '<code>$1</code>');
const each = <T>(items: readonly T[], render: (item: T, i: number) => string): string =>
  items.map(render).join('');
const badge = ({ verdict, pinned }: ClaimResult): string =>
  `<span class="${text(verdict)}">${text(verdictText(verdict))}</span>${pinned ? '' : ' <span class="differs">not pinned</span>'}`;

function cell(value: Value, kind = ''): string {
  const classes = [kind, /^[-\d./e]+$/.test(String(value)) && 'number', String(value).length < 24 && 'short'];
  return `<td class="${classes.filter(Boolean).join(' ')}">${text(value)}</td>`;
}

const pair = ({ printed, computed, agrees, assumed }: Comparison): string =>
  cell(printed, 'printed') +
  (!agrees
    ? cell(`≠ ${computed === false ? 'no' : computed}`, 'differs')
    : assumed
      ? cell(`${computed}: assumed, no evidence`, 'assumed')
      : cell(computed));

const link = (id: string, label: string): string => `<a href="#${text(id)}">${text(label)}</a>`;

function table({ caption, columns, rows, notes = [] }: Table): string {
  const compared = columns.map((_, i) => rows.some((row) => isComparison(row[i])));
  const sides = each(compared, (both) =>
    both ? '<th class="printed">paper</th><th>ours</th>' : '<th></th>',
  );
  const html = `<div class="scroll"><table><caption>${text(caption)}</caption>
<thead><tr>${each(columns, (name, i) => `<th colspan="${compared[i] ? 2 : 1}">${text(name)}</th>`)}</tr>
${compared.includes(true) ? `<tr class="sides">${sides}</tr>` : ''}</thead>
<tbody>${each(rows, (row) => `<tr>${each(row, (value) => (isComparison(value) ? pair(value) : cell(value)))}</tr>\n`)}</tbody></table></div>${notes.length > 0 ? `<p class="quiet">${text(notes.join(' '))}</p>` : ''}`;
  return rows.length > MAX_OPEN_ROWS
    ? `<details><summary>All ${rows.length} rows</summary>${html}</details>`
    : html;
}

/** Shrunk to a phone, a figure's text could not be read. Curves are drawn a second time for it, and the rest scrolls. */
function figure({ svg, plotly }: Figure): string {
  const narrow =
    plotly && plotlyFigure({ ...plotly, layout: { ...plotly.layout, width: PHONE_FIGURE_WIDTH } });
  if (!narrow || narrow.interactiveOnly) return `<figure class="scroll">${svg}</figure>`;
  return `<figure class="wide scroll">${svg}</figure><figure class="narrow">${narrow.svg}</figure>`;
}

function section(item: Section | ClaimResult, present: ReadonlySet<string>): string {
  const comparisons = 'verdict' in item ? item.comparisons : [];
  const inTable = new Set(item.table?.rows.flat());
  const listed = comparisons.filter((comparison) => !inTable.has(comparison));
  const explained = comparisons.filter(({ why }) => why);
  return `<section id="${text(item.id)}">
<h3>${text(item.title)} ${'verdict' in item ? `${badge(item)} <span class="quiet">${item.basis ?? ''}</span>` : '<span class="quiet">our own result</span>'}</h3>
<p><code>${text(item.id)}</code> ${prose(item.summary)}</p>
${each(item.problems, (problem) => `<p class="alert">${prose(problem)}</p>`)}
${
  listed.length > 0
    ? `<div class="scroll"><table><thead><tr><th></th><th class="printed">printed</th><th>computed</th></tr></thead>
<tbody>${each(listed, (c) => `<tr><td>${text(c.label)}</td>${pair(c).replaceAll('number', '')}</tr>\n`)}</tbody></table></div>`
    : ''
}
${item.figure ? figure(item.figure) : ''}
${item.table ? table(item.table) : ''}
${explained.length > 0 ? `<ul>${each(explained, (c) => `<li><b>“${text(c.label)}”</b> differs. ${prose(c.why!)}</li>`)}</ul>` : ''}
${each(item.notes, (note) => `<p>${prose(note)}</p>`)}
${each(item.seeAlso ?? [], ({ id, title }) => `<p>See ${present.has(id) ? link(id, title) : `“${text(title)}”, from <code>--only ${text(id)}</code>`}.</p>`)}
</section>\n`;
}

function findings(framing: Framing, report: PaperReport): string {
  const phrase = (part: Phrase): string =>
    typeof part === 'string' ? prose(part) : link(part.id, part.text);
  return `<p${report.complete ? '' : ' class="alert"'}>${text(tallyOf(report))}</p>
${each(
  findingsOf(framing, report),
  ({ heading, alert, sentences }) =>
    `<h2 class="brief">${text(heading)}</h2><ul${alert ? ' class="alert"' : ''}>${each(sentences, (sentence) => `<li>${each(sentence, phrase)}</li>\n`)}</ul>`,
)}`;
}

function overview(framing: Framing, { claims, extensions }: PaperReport): string {
  const brief = ({ comparisons }: ClaimResult): string => {
    const evidence = comparisons.filter(({ agrees, assumed }) => !(agrees && assumed));
    const assumed = comparisons.length - evidence.length;
    return `${evidence.filter(({ agrees }) => agrees).length} of ${evidence.length}${assumed > 0 ? `, and ${assumed} assumed` : ''}`;
  };
  const rows = [
    ...claims.map((c) => [
      text(partOf(framing, c.id)?.name ?? ''),
      link(c.id, c.title),
      badge(c),
      c.basis,
      brief(c),
    ]),
    ...extensions.map(({ id, title }) => ['', link(id, title), 'our own', '', '']),
  ];
  return `<h2>Contents</h2>
<div class="scroll"><table class="contents"><thead><tr><th>${framing.parts ? 'Paper' : ''}</th><th>Item</th><th>Verdict</th><th>Basis</th><th>Values that agree</th></tr></thead><tbody>
${each(rows, (row) => `<tr>${each(row, (html) => `<td>${html ?? ''}</td>`)}</tr>\n`)}
</tbody></table></div>`;
}

export function reportPage(framing: Framing, report: PaperReport): string {
  const { title, preface = '', parts = {} } = framing;
  const { claims, extensions, command, devices } = report;
  const inPart = (part?: Part): ClaimResult[] => claims.filter(({ id }) => partOf(framing, id) === part);
  const present = new Set([...claims, ...extensions].map(({ id }) => id));
  const chapter = (heading: string, lead: string, items: readonly Section[]): string =>
    items.length > 0
      ? `<h2>${text(heading)}</h2><p class="quiet">${text(lead)}</p>\n${each(items, (item) => section(item, present))}`
      : '';
  const method = `Simulated on ${devices.join(' and ')}${framing.method ? `, ${framing.method}` : '.'} Margins and error bars are 95% intervals.`;
  const beyond = beyondOf(framing);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${text(title)}</title>
<style>${STYLE}</style>
<h1>${text(title)}</h1>
<p>${text(preface)}</p>
${findings(framing, report)}
<p class="quiet">Made by <code>${text(command)}</code>. ${devices.length > 0 ? text(method) : ''}</p>
${overview(framing, report)}
${each(Object.values(parts), (part) => chapter(part.heading, part.source, inPart(part)))}
${chapter('Claims', '', inPart())}
${chapter(beyond.heading, beyond.lead, extensions)}
</html>
`;
}
