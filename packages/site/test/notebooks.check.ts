// The notebooks in JupyterLite. Needs Chromium and Python.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { comparable, readNotebook } from '@golomb-codes/notebook/node/internal';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hostSite, launchChromium } from './browser.js';
import { cellsOf, command, openNotebook, textOf } from './lite.js';

const FOLDER = join(import.meta.dirname, '../../../notebooks');
const STORAGE = '13-storage.ipynb';

let site;
let browser;
beforeAll(async () => {
  [site, browser] = await Promise.all([hostSite(['notebooks']), launchChromium()]);
});
afterAll(() => browser?.close().then(() => site.close()));

const isCode = (cell) => cell.cell_type === 'code' && cell.source.length > 0;

/** Without progress bars, and with each text in one piece. */
function shown({ outputs, metadata }) {
  if (metadata.tags?.includes('machine-dependent')) return outputs.filter(({ ename }) => ename);
  const lasting = comparable(outputs.filter((output) => !output.metadata?.['golomb-codes/passing']));
  const whole = (key, value) =>
    /^(text|image)\b/.test(key) && Array.isArray(value) && value.every((line) => typeof line === 'string')
      ? value.join('')
      : value;
  // JupyterLab's renderer adds a picture of a plotly figure, and the ranges that it has drawn.
  return JSON.parse(
    JSON.stringify(lasting, (key, value) =>
      key === 'image/png' ? undefined : key.includes('plotly') ? value.data : whole(key, value),
    ),
  );
}

async function runAll(name) {
  const tab = await openNotebook(browser, site, name);
  await command(tab.page, 'notebook:clear-all-cell-outputs');
  await command(tab.page, 'notebook:run-all-cells').catch(() => {});
  const cells = (await cellsOf(tab.page)).filter(isCode);
  await tab.close();
  expect(tab.strays).toEqual([]);
  return cells;
}

test.concurrent.each(readdirSync(FOLDER).filter((name) => name.endsWith('.ipynb') && name !== STORAGE))(
  '%s runs from top to bottom, and gives the stored outputs',
  async (name) => {
    const cells = await runAll(name);
    const stored = readNotebook(join(FOLDER, name)).cells.filter(isCode);
    for (const [i, cell] of cells.entries()) expect(shown(cell), `cell ${i + 1}`).toEqual(shown(stored[i]));
    expect(cells.map((cell) => cell.execution_count)).toEqual(stored.map((_, i) => i + 1));
  },
);

test.concurrent('the storage notebook says which cell needs Node', async () => {
  const failed = (await runAll(STORAGE)).filter(({ outputs }) => outputs.some(({ ename }) => ename));
  expect(failed.map(({ outputs }) => textOf(outputs))).toEqual([
    expect.stringMatching(/^InputError: this cell needs Node, .* \(cell \[\d\], line \d+\)$/),
  ]);
});
