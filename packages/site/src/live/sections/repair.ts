/** Symbols that are erased by a click, and their repair round by round. */
import { html, nothing } from 'lit-html';
import { sourceOf } from '../experiment.js';
import type { Page } from '../page.js';
import { button, figure, problem, setField, textField, warningList, type View } from '../parts.js';
import type { RepairView } from '../workers/repair.js';

const ROUND_MILLISECONDS = 1200;
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -1, ArrowDown: 1 };

let player: ReturnType<typeof setInterval> | undefined;
/** The one symbol that Tab stops at. The arrow keys reach the others. */
let focused = 0;

function change(page: Page, name: string, text: string): void {
  clearInterval(player);
  page.change(({ repair }) => {
    delete repair.round;
    setField(repair, name, text);
  });
}

function play(page: Page, rounds: number): void {
  change(page, 'round', '1');
  const { repair } = page.experiment;
  player = setInterval(() => {
    if (page.experiment.repair !== repair || Number(repair.round) >= rounds) clearInterval(player);
    else page.change(() => setField(repair, 'round', String(Number(repair.round) + 1)));
  }, ROUND_MILLISECONDS);
}

function toggle(page: Page, symbol: number): void {
  const erased = new Set(page.experiment.repair.erased?.match(/\d+/g)?.map(Number));
  if (!erased.delete(symbol)) erased.add(symbol);
  change(page, 'erased', [...erased].sort((a, b) => a - b).join());
}

function symbols(page: Page, { n, lift, erased, rounds, round }: RepairView): View {
  const repaired = rounds.slice(0, round).flatMap((steps) => steps.map(({ symbol }) => symbol));
  const read = rounds[round - 1]?.flatMap(({ sources }) => sources) ?? [];
  const stateOf = (symbol: number): string => {
    if (erased.includes(symbol)) return repaired.includes(symbol) ? 'repaired' : 'lost';
    return read.includes(symbol) ? 'read' : 'intact';
  };
  function onKey(event: KeyboardEvent): void {
    if (!Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    const buttons = (event.currentTarget as Element).querySelectorAll('button');
    buttons[(focused + ARROWS[event.key] + n) % n].focus();
  }
  function onFocus(symbol: number): void {
    focused = symbol;
    page.redraw();
  }
  const cell = (_: unknown, symbol: number): View =>
    html`<button
      class="${stateOf(symbol)} ${Math.floor(symbol / lift) % 2 === 1 && lift > 1 ? 'odd' : ''}"
      aria-label="Symbol ${symbol}, ${stateOf(symbol)}"
      aria-pressed=${erased.includes(symbol)}
      tabindex=${symbol === Math.min(focused, n - 1) ? 0 : -1}
      @focus=${() => onFocus(symbol)}
      @click=${() => toggle(page, symbol)}
    >
      ${symbol}
    </button>`;
  return html`<div class="symbols" role="toolbar" aria-label="Symbols" @keydown=${onKey}>
    ${Array.from({ length: n }, cell)}
  </div>`;
}

function story({ erased, rounds, unrepaired }: RepairView): string {
  if (erased.length === 0) return 'Nothing is lost. Click a symbol to erase it.';
  if (unrepaired.length === 0)
    return `All of them can be repaired, in ${rounds.length} ${rounds.length === 1 ? 'round' : 'rounds'}.`;
  return `Local repair is stuck on ${unrepaired.join(', ')}: no check has exactly one of them.`;
}

function repairOf(page: Page, view: RepairView): View {
  const { rounds, round, svg } = view;
  const equations = rounds
    .slice(0, round)
    .map(
      (steps) =>
        html`<li>
          ${steps.map(({ symbol, sources }) => html`<code>c${symbol} = ${sources.map((source) => `c${source}`).join(' + ') || 0}</code> `)}
        </li>`,
    );
  return html`<div>
      ${symbols(page, view)}
      <p class="note key">
        <span class="lost">lost</span> <span class="repaired">repaired</span>
        <span class="read">read in this round</span>
      </p>
      <div class="actions">
        ${button('Repair', () => play(page, rounds.length), rounds.length === 0, 'main')}
        ${button('Next round', () => change(page, 'round', String(round + 1)), round === rounds.length)}
        ${button('Clear', () => change(page, 'erased', ''), view.erased.length === 0)}
      </div>
      <p role="status">${story(view)}</p>
      <ol class="rounds" aria-label="Rounds of repair" aria-live="polite">
        ${equations}
      </ol>
    </div>
    ${svg ? figure('repair', { svg, caption: 'A check with one lost symbol gives it back, as the sum of its others.' }) : nothing}`;
}

export function repairSection(page: Page): View {
  const { experiment, desk, width } = page;
  const source = sourceOf(experiment.repair, experiment);
  const { value, error, isBusy } = desk.answer('repair', { source, fields: { ...experiment.repair }, width });
  const choose = (code: string): void => page.change((edited) => Object.assign(edited, { repair: { code } }));
  return html`<section id="erase" aria-labelledby="erase-title">
    <h2 id="erase-title">Erase symbols, and repair them</h2>
    <div class="fields">
      ${textField({ label: 'Storage code', value: experiment.repair.code ?? '', onText: choose, isWide: true })}
    </div>
    ${problem(error)} ${warningList(value?.warnings)}
    <div class="columns" aria-busy=${isBusy}>${value ? repairOf(page, value) : nothing}</div>
  </section>`;
}
