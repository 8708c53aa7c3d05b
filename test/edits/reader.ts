// A reader who changes values in a notebook and steps through it, again and again on one kernel.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'html-escaper';
import { afterAll, beforeAll, expect } from 'vitest';
import { startKernel } from '../../packages/notebook/dist/runner/client.js';
import { readNotebook, sourceOf, storedOutputs } from '../../packages/notebook/dist/runner/document.js';

const FOLDER = join(import.meta.dirname, '../../notebooks');

function valueOf(text) {
  const number = Number(text.replaceAll('−', '-'));
  return text === '' || Number.isNaN(number) ? ({ yes: true, no: false }[text] ?? text) : number;
}

/** A table with a header is a list of records, and one with two columns a single record. */
function recordsOf(html) {
  const rows = [...html.matchAll(/<tr>(.*?)<\/tr>/g)].map(([, row]) =>
    [...row.matchAll(/<td[^>]*>(?:<b>)?(.*?)(?:<\/b>)?<\/td>/g)].map(([, cell]) => unescape(cell)),
  );
  if (!html.includes('<b>'))
    return [Object.fromEntries(rows.map(([key, value]) => [key, valueOf(value ?? '')]))];
  return rows.slice(1).map((row) => Object.fromEntries(row.map((cell, i) => [rows[0][i], valueOf(cell)])));
}

function pageOf(outputs, errors) {
  const form = (type) => outputs.flatMap(({ data }) => (data?.[type] ? [[data[type]].flat()] : []));
  const tables = form('text/html').map((lines) => recordsOf(lines.join('')));
  const figures = form('application/vnd.plotly.v1+json').flat();
  const inSvg = form('image/svg+xml').map((lines) =>
    unescape(
      lines
        .join('')
        .replace(/<style>.*/, '')
        .replace(/(<[^>]*>)+/g, '|'),
    ),
  );
  return {
    errors,
    figures,
    /** All that is printed, and all the text in the figures. */
    text: [...outputs.map(({ text, data }) => (text ?? data['text/plain']).join('')), ...inSvg].join('\n'),
    /** The first table with this column or field, if there is one. */
    table: (key) => tables.find(([row]) => key in row),
    rows: (key) => tables.flat().filter((row) => key in row),
    /** The first curve with this in its name. */
    curve: (name) => figures.flatMap(({ data }) => data).find((trace) => trace.name?.includes(name)),
  };
}

/**
 * Starts a kernel for the tests of one notebook. `quick` are edits that every run makes, to spend fewer frames. Cells
 * that hold one of the texts in `skip` are left out, as is the comparison with the paper, which no edit reaches.
 */
export function readerOf(number, { quick = {}, skip = [], until = undefined } = {}) {
  const { cells } = readNotebook(
    join(
      FOLDER,
      readdirSync(FOLDER).find((name) => name.startsWith(number)),
    ),
  );
  const all = cells.filter((cell) => cell.cell_type === 'code').map(sourceOf);
  let kernel;
  beforeAll(async () => void (kernel = await startKernel(FOLDER)));
  afterAll(() => kernel?.close());

  /** Runs every cell, as Shift-Enter does, whether those before it have failed or not. */
  async function step(edits, { onMessage = undefined, last = until } = {}) {
    const end = last ? all.findIndex((source) => source.includes(last)) + 1 : all.length;
    expect(end, last).toBeGreaterThan(0);
    const sources = [...all];
    for (const [from, to] of Object.entries({ ...quick, ...edits })) {
      const at = sources.findIndex((source) => source.includes(from));
      expect(at, from).not.toBe(-1);
      sources[at] = sources[at].replace(from, () => to);
    }
    const [outputs, errors] = [[], []];
    for (const code of sources.slice(0, end)) {
      if (['checkClaims', ...skip].some((text) => code.includes(text))) continue;
      const options = { seconds: 600, onMessage: (message) => onMessage?.(message, kernel) };
      const messages = await kernel.request('execute_request', { code, stop_on_error: false }, options);
      outputs.push(...storedOutputs(messages));
      errors.push(
        ...messages.flatMap(({ header, content }) =>
          header.msg_type === 'error' ? content.traceback.join('\n') : [],
        ),
      );
    }
    return pageOf(outputs, errors);
  }

  return {
    step,
    async reads(edits, options = undefined) {
      const page = await step(edits, options);
      expect(page.errors).toEqual([]);
      return page;
    },
    /** The first error is one line that says why. Every later one says so too, or that a value is out of date. */
    async refuses(edits, reason, options = undefined) {
      const page = await step(edits, options);
      expect(page.errors[0]).toMatch(/^InputError: [^\n]*$/);
      expect(page.errors[0]).toMatch(reason);
      for (const error of page.errors)
        expect(error).toMatch(/^InputError|^ReferenceError: \w+ (is out of date|has no value)/);
      return page;
    },
  };
}
