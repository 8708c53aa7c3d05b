/** The small parts of the page. lit-html sets every value as text, and only a figure of the plots package is markup. */
import { commandName, flagName, type OptionTable } from '@golomb-codes/core/internal';
import { html, nothing, type TemplateResult } from 'lit-html';
import { live } from 'lit-html/directives/live.js';
import { unsafeHTML } from 'lit-html/directives/unsafe-html.js';
import type { Fields } from './experiment.js';

export type View = TemplateResult | typeof nothing;

export const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

interface TextField {
  label: string;
  value: string;
  onText(text: string): void;
  /** Whether each key counts, and not only Enter or leaving the field. */
  isInstant?: boolean;
  isWide?: boolean;
  placeholder?: string;
  about?: string;
}

/** What is being typed in a field that waits for Enter must outlast a redraw, so only a new value replaces it. */
export function textField({
  label,
  value,
  onText,
  isInstant,
  isWide,
  placeholder = '',
  about,
}: TextField): View {
  const listener = (event: Event): void => onText(valueOf(event));
  return html`<label class=${isWide ? 'wide' : ''} title=${about ?? nothing}
    ><span>${label}</span
    ><input
      type="text"
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      placeholder=${placeholder}
      .value=${isInstant ? live(value) : value}
      @input=${isInstant ? listener : nothing}
      @change=${isInstant ? nothing : listener}
  /></label>`;
}

export function selectField(
  label: string,
  choices: Record<string, string>,
  value: string,
  onChoice: (choice: string) => void,
): View {
  const all = Object.hasOwn(choices, value) ? choices : { ...choices, [value]: value };
  return html`<label
    ><span>${label}</span
    ><select @change=${(event: Event) => onChoice(valueOf(event))}>
      ${Object.entries(all).map(([choice, text]) => html`<option value=${choice} .selected=${live(choice === value)}>${text}</option>`)}
    </select></label
  >`;
}

const LABELS: Fields = { ebn0: 'Eb/N0 in dB', osd: 'OSD order', maxLlr: 'Max LLR', index: 'Frame' };

/** A field for each of these options of a table, with the option's own choices, default and help. */
export function optionFields(
  table: OptionTable,
  names: string[],
  fields: Fields,
  set: (name: string, text: string) => void,
): View[] {
  return names.map((name) => {
    const { kind, choices, default: fallback, omitted, defaultText, about } = table[name].declared;
    const words = flagName(commandName(name, table[name])).slice(2).replaceAll('-', ' ');
    const label = LABELS[name] ?? words[0].toUpperCase() + words.slice(1);
    const onText = (text: string): void => set(name, text);
    const usual = String(fallback ?? omitted ?? '');
    if (kind === 'switch')
      return selectField(label, { '': 'default', true: 'yes', false: 'no' }, fields[name] ?? '', onText);
    if (!choices) {
      const help = `${about}${defaultText ? ` (default: ${defaultText})` : ''}`;
      return textField({
        label,
        value: fields[name] ?? '',
        onText,
        placeholder: usual && defaultText,
        about: help,
      });
    }
    const options = Object.fromEntries([
      ...(usual ? [] : [['', 'default']]),
      ...choices.map((choice) => [choice, choice]),
    ]);
    return selectField(label, options, fields[name] || usual, onText);
  });
}

/** An empty text leaves an option to its default. */
export function setField(fields: Fields, name: string, text: string): void {
  if (text === '' && name !== 'code') delete fields[name];
  else fields[name] = text;
}

/** It stays in the page while it is empty, so that a screen reader announces what comes. */
export const problem = (message?: string): View =>
  html`<p class="problem" role="alert">${message ?? nothing}</p>`;

export const warningList = (warnings: readonly string[] = []): View[] =>
  warnings.map((warning) => html`<p class="warning">${warning}</p>`);

export function download(name: string, text: string, type: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const svgView = (svg: string, label: string): View =>
  html`<div class="picture" role="img" aria-label=${label}>${unsafeHTML(svg)}</div>`;

/** A figure with its caption, and a button that saves it under this name. */
export function figure(name: string, { svg, caption }: { svg?: string; caption: string }): View {
  if (!svg) return html`<p class="note">${caption}</p>`;
  const save = (): void => download(`${name}.svg`, svg, 'image/svg+xml');
  return html`<figure id=${name}>
    ${svgView(svg, caption)}
    <figcaption>
      ${caption} <button class="link" aria-label="Download the ${name} as SVG" @click=${save}>SVG</button>
    </figcaption>
  </figure>`;
}

/** A button that has nothing to do keeps the focus, which a disabled one would lose. */
export const button = (label: string, action: () => void, isIdle = false, className = ''): View =>
  html`<button class=${className} aria-disabled=${isIdle} @click=${() => isIdle || action()}>
    ${label}
  </button>`;
