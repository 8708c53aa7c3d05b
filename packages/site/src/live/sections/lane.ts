/** One entrant of the race: its code and decoder, its speed, its counts and its file. */
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import { levelLabel, levelOf } from '@golomb-codes/simulation';
import { describeRun, runToJson } from '@golomb-codes/simulation/internal';
import { html, nothing } from 'lit-html';
import { commandFor } from '../command.js';
import { fieldsIn } from '../experiment.js';
import type { Page } from '../page.js';
import {
  button,
  download,
  optionFields,
  problem,
  setField,
  textField,
  warningList,
  type View,
} from '../parts.js';
import type { Lane, Result } from '../race.js';

const FIRST_OPTIONS = ['algorithm', 'schedule'];
const OTHER_OPTIONS = Object.keys(ALGORITHM).filter((name) => !FIRST_OPTIONS.includes(name));

const whole = (count: number): string => Math.round(count).toLocaleString('en');
const rate = (value: number): string => value.toExponential(2);

/** The speed depends on the noise, so its level is named. */
function speedOf({ device, settings }: Result, { speed }: Lane): string {
  if (!speed) return `Too short to time so far, on ${device}`;
  const where = `${speed.level}${levelLabel(settings) ? '' : ' dB'}`;
  return `${whole(Number((speed.frames / speed.seconds).toPrecision(2)))} frames/s at ${where}, on ${device}`;
}

function countTable({ points, settings }: Result): View {
  const headings = [levelLabel(settings) ?? 'Eb/N0', 'Frames', 'Errors', 'FER', '95% interval'];
  const rows = points.map((point) => [
    levelOf(point),
    whole(point.frames),
    whole(point.frameErrors),
    point.frameErrors > 0 ? rate(point.fer) : `< ${rate(point.ferHigh)}`,
    html`<span>${point.frameErrors > 0 ? rate(point.ferLow) : 0} to</span><wbr /><span
        >&nbsp;${rate(point.ferHigh)}</span
      >`,
  ]);
  const row = (cells: unknown[]): View =>
    html`<tr>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<table>
    <thead>
      <tr>
        ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(row)}
    </tbody>
  </table>`;
}

function counts({ entry }: Lane, result: Result, place: number): View {
  const name = `${place + 1}-${result.code.name.replace(/[^a-z\d]+/gi, '-').slice(0, 60)}.json`;
  const race = { ...entry.race, device: result.backend === 'gpu' ? 'gpu' : 'cpu' };
  const command = commandFor({ ...entry.source.fields, ...entry.decoder }, race, name);
  return html`<details class="counts">
    <summary>Counts and result file</summary>
    ${countTable(result)}
    <p class="note">${describeRun(result).join('; ')}.</p>
    <div class="actions">
      ${button('Download the result', () => download(name, runToJson(result), 'application/json'))}
    </div>
    <p class="note">
      ${result.backend === 'gpu' ? 'On the same device and interface, this' : 'This'} command gives the same
      counts, and continues that file:
    </p>
    <pre tabindex="0">${command}</pre>
  </details>`;
}

export function laneView(page: Page, lane: Lane, place: number, isPlaying: boolean): View {
  const fields = page.experiment.entrants[place];
  const set = (name: string, text: string): void => page.change(() => setField(fields, name, text));
  const remove = (): void => page.change(({ entrants }) => entrants.splice(place, 1));
  const { result, error } = lane;
  const others = Object.keys(fieldsIn(fields, ALGORITHM)).filter((name) => OTHER_OPTIONS.includes(name));
  return html`<li class=${isPlaying ? 'playing' : ''} aria-label="Entrant ${place + 1}">
    <div class="fields">
      ${textField({ label: `Code ${place + 1}`, value: fields.code, onText: (text) => set('code', text), isWide: true })}
      ${optionFields(ALGORITHM, FIRST_OPTIONS, fields, set)}
      <button class="remove" aria-label="Remove entrant ${place + 1}" @click=${remove}>×</button>
    </div>
    ${problem(error)}
    <p class="speed">${result ? speedOf(result, lane) : nothing}</p>
    ${warningList(result?.warnings)}
    <details>
      <summary>More decoder options${others.length > 0 ? ` (${others.length} set)` : ''}</summary>
      <div class="fields">${optionFields(ALGORITHM, OTHER_OPTIONS, fields, set)}</div>
    </details>
    ${result ? counts(lane, result, place) : nothing}
  </li>`;
}
