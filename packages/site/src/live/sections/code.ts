/** The choice of a code, and what can be seen of it at once. */
import { FILE_OPTIONS } from '@golomb-codes/core/internal';
import { html, nothing } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import { MAX_ENTRANTS, sourceOf, type Fields } from '../experiment.js';
import { openFile } from '../files.js';
import type { Page } from '../page.js';
import {
  button,
  figure,
  optionFields,
  problem,
  selectField,
  setField,
  textField,
  valueOf,
  warningList,
  type View,
} from '../parts.js';
import { PRESETS } from '../presets.js';
import { joinShortForm, splitShortForm, type RulerForm } from '../short-form.js';

const FIRST_RULER: RulerForm = { family: 'qc', rows: '1,2,3', marks: '', lift: '137' };

function choose(page: Page, code: string): void {
  page.change((experiment) => {
    experiment.code = { code };
    if (splitShortForm(code)?.family === 'lrc') experiment.repair = { code };
  });
}

function presetField(page: Page): View {
  const { code: current, files } = page.experiment;
  const groups = {
    ...PRESETS,
    ...(files.size > 0 && {
      'Your files': Object.fromEntries([...files.keys()].map((name) => [name, name])),
    }),
  };
  const isListed = Object.values(groups).some((codes) => Object.hasOwn(codes, current.code));
  const option = ([code, name]: [string, string]): View =>
    html`<option value=${code} .selected=${live(code === current.code)}>${name}</option>`;
  return html`<label class="wide"
    ><span>Pick a code</span
    ><select @change=${(event: Event) => choose(page, valueOf(event))}>
      <option value="" disabled .selected=${live(!isListed)}>Your own</option>
      ${Object.entries(groups).map(([label, codes]) => html`<optgroup label=${label}>${Object.entries(codes).map(option)}</optgroup>`)}
    </select></label
  >`;
}

function rulerFields(page: Page, form: RulerForm): View[] {
  const edit = (part: keyof RulerForm) => (text: string) =>
    choose(page, joinShortForm({ ...form, [part]: text.replaceAll(':', ' ') }));
  const field = (part: keyof RulerForm, label: string, more = {}): View =>
    textField({ label, value: form[part], onText: edit(part), isInstant: true, ...more });
  return [
    field('marks', 'Ruler', { isWide: true, placeholder: 'such as 0,1,4,9,11' }),
    selectField('Family', { qc: 'QC-LDPC', lrc: 'LRC' }, form.family, edit('family')),
    form.family === 'qc' ? field('rows', 'Rows a') : nothing,
    field('lift', form.family === 'qc' ? 'P' : 'm', { placeholder: 'smallest' }),
  ];
}

function fileFields(page: Page): View {
  const set = (name: string, text: string): void => page.change(({ code }) => setField(code, name, text));
  return html`<details open>
    <summary>How to read the file</summary>
    <div class="fields">
      ${optionFields(FILE_OPTIONS, Object.keys(FILE_OPTIONS), page.experiment.code, set)}
    </div>
  </details>`;
}

function fileButton(page: Page): View {
  function onFile(event: Event): void {
    const input = event.target as HTMLInputElement;
    void openFile(page, input.files?.[0]).then(() => {
      input.value = '';
    });
  }
  return html`<label class="button"
    >Open or drop a matrix file<input type="file" class="unseen" @change=${onFile}
  /></label>`;
}

const factList = (facts: Fields = {}): View[] =>
  Object.entries(facts).map(
    ([name, value]) =>
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
      </div>`,
  );

const verdict = (said?: { isGood: boolean; text: string }): View =>
  said ? html`<p class=${said.isGood ? 'verdict' : 'verdict warning'}>${said.text}</p>` : nothing;

export function codeSection(page: Page): View {
  const { experiment, desk, width } = page;
  const source = sourceOf(experiment.code, experiment);
  const form = source.file ? undefined : splitShortForm(experiment.code.code ?? '');
  const structure = desk.answer('structure', { source, width });
  const ruler = form && desk.answer('ruler', { marks: form.marks, width });
  const cycles = desk.answer('cycles', { source, width });
  const isFull = experiment.entrants.length >= MAX_ENTRANTS;
  function enter(): void {
    page.change(({ code, entrants }) => entrants.push({ code: '', ...code }));
    // On a phone the race is out of view.
    document.getElementById('race')!.scrollIntoView({ block: 'nearest' });
  }
  const shown = structure.value;
  return html`<section id="code" aria-labelledby="code-title">
    <h2 id="code-title">Build a code</h2>
    <div class="fields">
      ${presetField(page)}
      ${textField({ label: 'Short form', value: experiment.code.code ?? '', onText: (text) => choose(page, text), isInstant: true, isWide: true })}
    </div>
    <div class="fields ruler">${rulerFields(page, form ?? FIRST_RULER)}</div>
    <div class="actions">
      ${button('Add to the race', enter, isFull || !shown, 'main')} ${fileButton(page)}
    </div>
    ${source.file ? fileFields(page) : nothing} ${problem(structure.error ?? cycles.error)}
    <dl class="facts">
      <div class="group" aria-busy=${structure.isBusy}>${factList(shown?.facts)}</div>
      <div class="group" aria-busy=${cycles.isBusy}>${factList(shown && cycles.value?.facts)}</div>
    </dl>
    <div aria-live="polite">
      <div aria-busy=${structure.isBusy}>${warningList(shown?.warnings)}</div>
      <div aria-busy=${ruler?.isBusy ?? false}>${verdict(ruler?.value)}</div>
      <div aria-busy=${cycles.isBusy}>${verdict(shown && cycles.value?.cause)}</div>
    </div>
    <div aria-busy=${ruler?.isBusy ?? false}>
      ${ruler?.value ? figure('ruler', ruler.value.picture) : nothing}
    </div>
    <div aria-busy=${structure.isBusy}>
      ${shown ? [figure('matrix', shown.matrix), figure('protograph', shown.protograph)] : nothing}
    </div>
    <div aria-busy=${cycles.isBusy}>
      ${shown && cycles.value?.picture ? figure('cycle', cycles.value.picture) : nothing}
    </div>
  </section>`;
}
