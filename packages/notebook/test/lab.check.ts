import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { chooseFromMenu, root, SCRATCH, startLab } from './lab-session.js';
import { writeWithFolder } from './workbench.js';

const FIRST = 'notebooks/01-start.ipynb';
const first = JSON.parse(readFileSync(join(root, FIRST), 'utf8'));
const blank = (cell) => (cell.cell_type === 'code' ? { ...cell, outputs: [], execution_count: null } : cell);
const codeCell = (source, i) => blank({ cell_type: 'code', id: `cell-${i}`, metadata: {}, source });
const ERRORS =
  '[data-mime-type="application/vnd.jupyter.stderr"], [data-mime-type="application/vnd.jupyter.error"]';
const SVG = '.jp-RenderedSVG img';

/** A cell has ended once it has its number. A cell that is sent before a failing one has ended is cancelled. */
const expectPrompts = (page, prompts) =>
  expect
    .poll(() => page.locator('.jp-CodeCell .jp-InputPrompt').allInnerTexts(), { timeout: 180_000 })
    .toEqual(prompts);

const inScratch = (name) => join(root, SCRATCH, name);
const cellOf = (page, index) => page.locator('.jp-CodeCell').nth(index);

/** Runs one cell, does something while it runs, and gives its outputs once it has a new number. */
async function runCell(page, index, meanwhile = async () => {}) {
  const prompt = cellOf(page, index).locator('.jp-InputPrompt');
  const before = await prompt.innerText();
  await cellOf(page, index).locator('.cm-content').click();
  await page.keyboard.press('Control+Enter');
  await meanwhile();
  await expect
    .poll(() => prompt.innerText(), { timeout: 180_000 })
    .toSatisfy((text) => /\d/.test(text) && text !== before);
  await page.getByText('TypeScript | Idle').waitFor();
  return (await cellOf(page, index).locator('.jp-OutputArea-output').allInnerTexts()).join('\n').trim();
}

let lab;
beforeAll(async () => void (lab = await startLab()), 600_000);
afterAll(() => lab?.close());

test('the address leads to the first notebook, and the token is needed', async () => {
  expect(lab.address.pathname).toBe(`/lab/tree/${FIRST}`);
  const contents = `${lab.address.origin}/api/contents`;
  expect((await fetch(contents)).status).toBe(403);
  expect((await fetch(contents + lab.address.search)).status).toBe(200);
});

test('the stored figures show before anything is run', async () => {
  const page = await lab.open(FIRST);
  await page.locator(SVG).first().waitFor();
  await page.close();
});

test('the first notebook runs, and shows a table, an SVG figure and a live plotly figure', async () => {
  const page = await lab.openCopy('start.ipynb', { ...first, cells: first.cells.map(blank) });
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  const last = first.cells.filter((cell) => cell.cell_type === 'code').length;
  await page.getByText(`[${last}]:`).or(page.locator(ERRORS)).first().waitFor();
  expect(await page.locator(ERRORS).allInnerTexts()).toEqual([]);

  expect(await page.locator('.jp-OutputArea-output table').first().innerText()).toMatch(/\d/);
  expect(
    await page
      .locator(SVG)
      .first()
      .evaluate((image) => image.naturalWidth),
  ).toBeGreaterThan(100);
  await page.locator('.js-plotly-plot .scatterlayer .point').first().hover({ force: true });
  await page
    .locator('.hoverlayer')
    .getByText(/frames/)
    .first()
    .waitFor();
  expect(
    lab.requests.filter((url) => /^(http|ws)/.test(url) && new URL(url).host !== lab.address.host),
  ).toEqual([]);
  await page.close();
});

test('an interrupt stops the workers of a simulation, and the kernel goes on', async () => {
  const cells = [
    `import { parseCode } from '@golomb-codes/core';
    import { withProgress } from '@golomb-codes/notebook';
    import { simulate } from '@golomb-codes/simulation';
    const code = parseCode('lrc:0,1,4,6:13');
    const pause = () => new Promise((resolve) => setTimeout(resolve, 1000));`,
    `await withProgress('endless', (onProgress) => simulate(code, { ebn0: [30], threads: 2, onProgress }));`,
    `await pause();
    const before = process.cpuUsage();
    await pause();
    const busy = process.cpuUsage(before).user > 100_000;
    const { complete } = await simulate(code, { ebn0: [0] });
    console.log('afterwards', JSON.stringify({ busy, complete }));`,
  ];
  const page = await lab.openCopy('interrupt.ipynb', { ...first, cells: cells.map(codeCell) });
  const outputs = page.locator('.jp-OutputArea-output');
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await outputs.getByText(/0 errors in [\d,]+ frames/).waitFor();
  await chooseFromMenu(page, 'Kernel', 'Interrupt Kernel');
  await outputs.getByText('endless · stopped').waitFor();
  await expectPrompts(page, ['[1]:', '[2]:', '[ ]:']);
  await page.locator('.jp-CodeCell .cm-content').last().click();
  await page.keyboard.press('Control+Enter');
  expect(await outputs.getByText('afterwards').innerText()).toContain('{"busy":false,"complete":true}');
  await page.close();
});

test('Run All stops at a missing helper, and goes through once it is there, after a restart too', async () => {
  const cells = ["import { P } from './lift';", "console.log('length', 6 * P);"];
  const page = await lab.openCopy('helper.ipynb', { ...first, cells: cells.map(codeCell) });
  const outputs = page.locator('.jp-OutputArea-output');
  const writeHelper = (P) => writeFileSync(join(root, SCRATCH, 'lift.ts'), `export const P = ${P};`);
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await outputs.getByText("Cannot find module './lift'").waitFor();
  await expectPrompts(page, ['[1]:', '[ ]:']);

  writeHelper(137);
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await outputs.getByText('length 822').waitFor();

  writeHelper(181);
  await chooseFromMenu(page, 'Kernel', 'Restart Kernel and Run All Cells…');
  await page.locator('.jp-Dialog .jp-mod-accept').click();
  await outputs.getByText('length 1086').waitFor();
  await expectPrompts(page, ['[1]:', '[2]:']);
  await page.close();
});

test('helpers of every kind are edited, renamed and deleted, and a package is installed, on one kernel', async () => {
  const cells = [
    `import { P } from './size'; import { Z } from './size.mjs'; import marks from './marks.json';
    console.log(P, Z, marks.length);`,
    "import { longest } from 'rulers'; longest",
  ];
  const page = await lab.openCopy('helpers.ipynb', { ...first, cells: cells.map(codeCell) });
  for (const [P, Z, marks] of [
    [137, 44, [0, 1, 3]],
    [181, 56, [0, 1, 4, 6]],
  ]) {
    writeFileSync(inScratch('size.ts'), `export const P = ${P};`);
    writeFileSync(inScratch('size.mjs'), `export const Z = ${Z};`);
    writeFileSync(inScratch('marks.json'), JSON.stringify(marks));
    expect(await runCell(page, 0)).toBe(`${P} ${Z} ${marks.length}`);
  }
  renameSync(inScratch('size.ts'), inScratch('moved.ts'));
  expect(await runCell(page, 0)).toContain("Cannot find module './size'");
  renameSync(inScratch('moved.ts'), inScratch('size.ts'));
  expect(await runCell(page, 0)).toBe('181 56 4');
  rmSync(inScratch('marks.json'));
  expect(await runCell(page, 0)).toContain("Cannot find module './marks.json'");

  expect(await runCell(page, 1)).toContain("Cannot find module 'rulers'");
  writeWithFolder(
    inScratch('node_modules/rulers/package.json'),
    '{ "type": "module", "exports": "./main.js" }',
  );
  writeWithFolder(inScratch('node_modules/rulers/main.js'), 'export const longest = 17;');
  expect(await runCell(page, 1)).toBe('17');
  await page.close();
});

test('the stop button ends each kind of cell, and the variables stay', async () => {
  const endless = [
    'for (;;) tick();',
    'await sleep(1); for (;;) tick();',
    'for (;;) try { await sleep(5); tick(); } catch {}',
    'for (;;) await tick();',
    'await new Promise(() => setInterval(tick, 5));',
    'await null; minimumDistance(code.h, { seconds: 1e6, steps: Infinity, onProgress: tick });',
    'await designForGirth({ rows: 3, columns: 12, girth: 12, seconds: 1e6, onProgress: tick });',
    'await estimateFloor(code, { ebn0: 5, seconds: 1e6, threads: 2, onProgress: tick });',
  ];
  const cells = [
    `import { writeFileSync } from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { designForGirth, minimumDistance } from '@golomb-codes/analysis';
    import { parseCode } from '@golomb-codes/core';
    import { estimateFloor } from '@golomb-codes/simulation';
    const code = parseCode('qc:1,2,3:0,2,11,26,42,45:181');
    let ticks = 0;
    const tick = () => void (ticks++ === 0 && writeFileSync('started', ''));`,
    `await sleep(200);
    const [counted, used] = [ticks, process.cpuUsage()];
    await sleep(400);
    console.log(counted > 0, ticks === counted, process.cpuUsage(used).user < 100_000);
    void (ticks = 0);`,
    ...endless,
  ];
  const page = await lab.openCopy('stop.ipynb', { ...first, cells: cells.map(codeCell) });
  expect(await runCell(page, 0)).toBe('');
  async function stop() {
    await expect.poll(() => existsSync(inScratch('started')), { timeout: 180_000 }).toBe(true);
    rmSync(inScratch('started'));
    await page.getByRole('button', { name: 'Interrupt the kernel' }).click();
  }
  for (const [i, cell] of endless.entries()) {
    expect(await runCell(page, i + 2, stop), cell).toMatch(/^Interrupted/);
    expect(await runCell(page, 1), cell).toBe('true true true');
  }
  await page.close();
});

test('the status is Busy in each cell of Run All, also after Tab, and Idle at the end', async () => {
  const waiting = (i) => `console.log('in ${i}');
    while (!require('node:fs').existsSync('go ${i}')) await new Promise((resolve) => setTimeout(resolve, 20));`;
  const cells = [...[0, 1, 2].map(waiting), ''];
  const page = await lab.openCopy('status.ipynb', { ...first, cells: cells.map(codeCell) });
  const status = page.getByText(/^TypeScript \| /);
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  for (const i of [0, 1, 2]) {
    await cellOf(page, i).locator('.jp-OutputArea-output').getByText(`in ${i}`).waitFor();
    expect(await status.innerText()).toBe('TypeScript | Busy');
    await cellOf(page, 3).locator('.cm-content').fill('Math.s');
    await page.keyboard.press('Tab');
    await page.locator('.jp-Completer').getByText('sqrt', { exact: true }).waitFor();
    await page.keyboard.press('Escape');
    await expect.poll(() => status.innerText(), { timeout: 60_000 }).toBe('TypeScript | Busy');
    writeFileSync(inScratch(`go ${i}`), '');
  }
  await page.getByText('TypeScript | Idle').waitFor();
  await page.close();
});

test('Tab brings a name with its import, and Shift-Tab explains a call that is still open', async () => {
  const page = await lab.openCopy('help.ipynb', { ...first, cells: [''].map(codeCell) });
  const editor = cellOf(page, 0).locator('.cm-content');
  await editor.click();
  await page.keyboard.type('const P = 13;\nconst found = findThre');
  await page.keyboard.press('Tab');
  await page.locator('.jp-Completer').getByText('import { findThreshold }').waitFor();
  await page.keyboard.press('Enter');
  await expect
    .poll(() => editor.innerText(), { timeout: 60_000 })
    .toBe(
      "import { findThreshold } from '@golomb-codes/simulation';\nconst P = 13;\nconst found = findThreshold",
    );
  await page.keyboard.insertText('(code,');
  await page.keyboard.press('Shift+Tab');
  expect(await page.locator('.jp-Tooltip').innerText()).toMatch(/findThreshold[^]*Options:[^]*precision/);
  await page.close();
});

test('after Run All has failed, an edited cell that it cancelled has no current value', async () => {
  const cells = ['const m = 13;', "if (m < 13) throw new Error('too small');", 'const n = 4 * m;', 'n'];
  const page = await lab.openCopy('outdated.ipynb', { ...first, cells: cells.map(codeCell) });
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await expectPrompts(page, ['[1]:', '[2]:', '[3]:', '[4]:']);
  await cellOf(page, 0).locator('.cm-content').fill('const m = 12;');
  await cellOf(page, 2).locator('.cm-content').fill('const n = 5 * m;');
  await chooseFromMenu(page, 'Run', 'Run All Cells');
  await expectPrompts(page, ['[5]:', '[6]:', '[ ]:', '[ ]:']);
  expect(await runCell(page, 3)).toContain('n is out of date');
  await page.close();
});

test('an exported notebook has its headings, tables and mathematics, and asks for nothing', async () => {
  const markdown = (source) => ({ cell_type: 'markdown', id: 'added', metadata: {}, source });
  const stored = JSON.parse(readFileSync(join(root, 'notebooks/03-lrc-construction.ipynb'), 'utf8'));
  const added = markdown(
    '| a | b |\n|--|--|\n| 1 | $x < y$ |\n\n<img src="data:," onerror="document.title = 1">',
  );
  const editor = await lab.openCopy('export.ipynb', { ...stored, cells: [...stored.cells, added] });
  await editor.close();
  const page = await editor.context().newPage();
  const asked = [];
  await page.route(/^http/, (route) => asked.push(route.request().url()) && route.abort());
  for (const sanitize of [false, true]) {
    const address = `${lab.address.origin}/nbconvert/html/${SCRATCH}/export.ipynb${lab.address.search}&sanitize_html=${sanitize}`;
    await page.goto('about:blank');
    await page.setContent(await (await fetch(address)).text());
    const text = page.locator('.jp-RenderedMarkdown');
    expect(await text.locator('h1').innerText()).toContain('A locally repairable code');
    expect(await text.locator('th').allInnerTexts()).toEqual(['a', 'b']);
    expect((await text.allInnerTexts()).join('')).not.toMatch(/<\/?[a-z]+\d?[ >]|\$/);
    expect(await text.locator('.katex-display').count()).toBe(2);
    expect(await text.locator('.katex-error').count()).toBe(0);
    expect(await page.locator('[onerror]').count()).toBe(sanitize ? 0 : 1);
  }
  expect(asked).toEqual([]);
  await page.close();
});

test('a new notebook is TypeScript, plots with both libraries, and exports as HTML', async () => {
  const page = await lab.openCopy('blank.ipynb', { ...first, cells: [] });
  await chooseFromMenu(page, 'File', 'New');
  await page.locator('.lm-Menu').getByText('Notebook', { exact: true }).click();
  await page.getByRole('tab', { name: /Untitled/ }).waitFor();
  const notebook = page.getByRole('tabpanel', { name: /Untitled/ });
  await notebook.locator('.jp-Toolbar-kernelName').getByText('TypeScript').waitFor();
  await page.getByText('TypeScript | Idle').waitFor();

  await notebook.locator('.cm-content').click();
  await page.keyboard.insertText(`import * as Plot from '@observablehq/plot';
    import { show } from '@golomb-codes/notebook';
    show([{ ruler: 'short', marks: 4 }]);
    show(Plot.plot({ marks: [Plot.lineY([1, 4, 9])] }));
    show({ data: [{ x: [1, 2, 3], y: [1, 8, 27] }], layout: { title: { text: 'Cubes' } } });`);
  await page.keyboard.press('Control+Enter');
  await notebook.locator('.js-plotly-plot').getByText('Cubes').or(page.locator(ERRORS)).first().waitFor();
  expect(await page.locator(ERRORS).allInnerTexts()).toEqual([]);
  expect(await notebook.locator('.scatterlayer .point').count()).toBe(3);
  expect(await notebook.locator(SVG).evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);

  await chooseFromMenu(page, 'File', 'Save and Export Notebook As');
  await page.locator('.lm-Menu').getByText('HTML', { exact: true }).click();
  // The download opens in a window of its own, so it is read from the address that JupyterLab asks for.
  const download = page
    .context()
    .waitForEvent('request', (request) => request.url().includes('/nbconvert/html/'));
  await page.locator('.jp-Dialog .jp-mod-accept').click();
  const address = (await download).url();
  expect(address).toContain('sanitize_html=true');
  const html = await (await fetch(`${address}&${lab.address.searchParams}`)).text();
  await page.route(/^http/, (route) => route.abort());
  await page.goto('about:blank');
  await page.setContent(html);
  const outputs = page.locator('.jp-OutputArea-output');
  expect(await outputs.locator('td').allInnerTexts()).toEqual(['ruler', 'marks', 'short', '4']);
  expect((await outputs.allInnerTexts()).join('')).not.toContain('<');
  const widths = await outputs
    .locator('img')
    .evaluateAll((images) => images.map((image) => image.naturalWidth));
  expect(widths.map((width) => width > 100)).toEqual([true, true]);
  await page.close();
});
