// What a reader does in JupyterLite besides running the notebooks. Needs Chromium and Python.
/* global jupyterapp */
import { readFileSync } from 'node:fs';
import { formatMatrixFile, parseCode } from '@golomb-codes/core';
import { readResult, simulate } from '@golomb-codes/simulation';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadOf, hostSite, launchChromium } from './browser.js';
import { cellsOf, command, openNotebook, runCell, textOf, waitForKernel } from './lite.js';

let site;
let browser;
let page;
let strays;
beforeAll(async () => {
  [site, browser] = await Promise.all([hostSite(['notebooks']), launchChromium()]);
  ({ page, strays } = await openNotebook(browser, site, '01-start.ipynb'));
  await run(`import { bestRulers, parseCode } from '@golomb-codes/core';
    import { simulate } from '@golomb-codes/simulation';
    const kept = 42;`);
});
afterAll(() => browser?.close().then(() => site.close()));

const run = async (source) => textOf(await runCell(page, source));

/** Presses the stop button once the cell has begun. */
async function interrupted(source) {
  const mark = `began ${Math.random()}`;
  const ending = run(`console.log('${mark}');\n${source}`);
  await page.waitForFunction(
    (text) =>
      JSON.stringify(jupyterapp.shell.currentWidget.model.toJSON().cells.at(-1).outputs).includes(text),
    mark,
  );
  await page.waitForTimeout(1000);
  await page.locator('[data-command="notebook:interrupt-kernel"]').click();
  return ending;
}

async function upload(name, contents) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByTitle('Upload Files').click(),
  ]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(contents) });
  await page.locator('.jp-DirListing-item', { hasText: name }).waitFor();
}

function download(name) {
  return downloadOf(page, site.scratch, async () => {
    await command(page, 'filebrowser:refresh');
    await page.locator('.jp-DirListing-item', { hasText: name }).click({ button: 'right' });
    await page.locator('.lm-Menu').getByText('Download', { exact: true }).click();
  });
}

test('cells are checked and share a scope, and an error names its line', async () => {
  expect(await run('const twice = () => 2 * kept; ({ a: new Map([[1, twice()]]) })')).toBe(
    '{ a: Map(1) { 1 => 84 } }',
  );
  expect(await run("girth(parseCode('ccsds:128'))")).toMatch(
    /Add: import \{ girth \} from '@golomb-codes\/analysis'/,
  );
  expect(await run("\nparseCode('lrc:0,1,2')")).toMatch(
    /^InputError: .* is not a Golomb ruler.*\(cell \[\d+\], line 2\)$/,
  );
  expect(await run('function f(x) {\n  return x.y.z;\n}\nf({})')).toMatch(
    /^TypeError.*\n.*line 2: return x.y.z;\n.*line 4: f\(\{\}\)$/,
  );
});

test('Tab and Shift-Tab know the toolkit', async () => {
  const [matches, help] = await page.evaluate(async () => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    const completed = await kernel.requestComplete({ code: "parseCode('').tr", cursor_pos: 16 });
    const inspected = await kernel.requestInspect({ code: 'simulate', cursor_pos: 8, detail_level: 0 });
    return [completed.content.matches, inspected.content.data['text/plain']];
  });
  expect(matches).toEqual(['transmitted']);
  expect(help).toMatch(/Monte Carlo[^]*maxFrames/);
});

test.each([
  ["import { tmpdir } from 'node:os'", 'node:os'],
  ["import { shard } from '@golomb-codes/storage'", '@golomb-codes/storage'],
  ["import { mkdirSync } from 'node:fs'", 'mkdirSync in node:fs'],
  ['process.cwd()', 'process'],
])('%s says that it needs Node', async (source, what) => {
  expect(await run(source)).toContain(`this cell needs Node, because a browser has no ${what}.`);
});

test.each([
  ['a loop', 'for (;;) try { while (true); } catch {}'],
  ['a search that lets no event in', 'bestRulers(13)'],
  ['a loop of short searches', 'for (;;) bestRulers(13, { seconds: 0.05 })'],
  ['a wait', 'await new Promise(() => {})'],
  ["a timer's loop", 'setTimeout(() => { for (;;); }); await new Promise(() => {})'],
])('an interrupt ends %s, and keeps the variables', async (_, source) => {
  expect(await interrupted(source)).toMatch(/\nInterrupted$/);
  expect(await run('let sum = kept; for (let i = 0; i < 1e6; i++) sum++; sum')).toBe('1000042');
});

test('an interrupt ends a simulation, whose counts can be resumed', async () => {
  expect(await interrupted("await simulate(parseCode('ccsds:128'), { ebn0: 20 })")).toMatch(
    /kept in `interruptedResult`/,
  );
  const resumed = await run(`const { frames } = interruptedResult.points[0];
    (await simulate(parseCode('ccsds:128'), { ebn0: 20, maxFrames: frames + 64, resume: interruptedResult })).points[0].frames - frames`);
  expect(resumed).toBe('64');
});

test('a matrix is uploaded, and a figure and a result that the command can read are downloaded', async () => {
  const code = parseCode('wifi:648:1/2');
  await upload('mine.npz', formatMatrixFile(code, 'npz'));
  await upload('levels.ts', 'export const levels: number[] = [1, 1.5];');
  const said = await run(`import { loadCode } from '@golomb-codes/core/node';
    import { saveFigure } from '@golomb-codes/plots/node';
    import { levels } from './levels';
    const mine = await simulate(loadCode('mine.npz'), { ebn0: levels, errors: 20, out: 'mine.json' });
    await saveFigure('mine.svg', mine);
    await saveFigure('mine.pdf', mine);`);
  expect(said).toMatch(/^InputError: a figure as PDF needs Node.*line 6\)$/);
  const counts = ({ points }) =>
    points.map(({ frames, frameErrors, bitErrors }) => [frames, frameErrors, bitErrors]);
  expect(counts(readResult(await download('mine.json')))).toEqual(
    counts(await simulate(code, { ebn0: [1, 1.5], errors: 20 })),
  );
  expect(readFileSync(await download('mine.svg'), 'utf8')).toMatch(/^<svg[^]*mine\.npz/);
  expect(await run("loadCode('missing.alist')")).toMatch(/cannot read missing.alist: no such file/);
});

test('a cell sees a file as it is now', async () => {
  const save = (content) =>
    page.evaluate(
      (text) =>
        jupyterapp.serviceManager.contents.save('notebooks/lift.ts', {
          type: 'file',
          format: 'text',
          content: text,
        }),
      content,
    );
  for (const lift of [137, 181]) {
    await save(`export const lift = ${lift};`);
    expect(await run("import { lift } from './lift'; lift")).toBe(String(lift));
  }
  await page.evaluate(() => jupyterapp.serviceManager.contents.delete('notebooks/lift.ts'));
  expect(await run("import { lift } from './lift'; lift")).toMatch(/Cannot find module/);
});

test('code that nothing can interrupt is ended with its variables, and the kernel goes on', async () => {
  expect(await interrupted("eval('for (;;);')")).toMatch(
    /nothing else would stop this cell, and the variables are lost/,
  );
  expect(await run("import { readdirSync } from 'node:fs'; readdirSync('.').includes('mine.svg')")).toBe(
    'true',
  );
});

test('an edit survives a reload without a save, and the kernel restarts', async () => {
  await page.locator('.jp-CodeCell .cm-content').last().click();
  await page.keyboard.press('Control+End');
  await page.keyboard.type(' // my own words');
  await page.waitForFunction(() => !jupyterapp.shell.currentWidget.model.dirty);
  await page.reload();
  await waitForKernel(page);
  expect((await cellsOf(page)).at(-1).source).toContain('// my own words');
  await run('const before = 1');
  await page.evaluate(() => jupyterapp.shell.currentWidget.sessionContext.restartKernel());
  expect(await run('before')).toMatch(/Cannot find name 'before'/);
  // JupyterLab asks the site whether a word of an error is a file.
  expect(strays.filter((stray) => !stray.startsWith(`404 ${site.url}notebooks/api/resolvePath?`))).toEqual(
    [],
  );
});
