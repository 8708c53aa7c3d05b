// Files appear, change and vanish under a running kernel.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startKernel } from '../src/runner/client.js';
import { textOf, writeWithFolder } from './workbench.js';

const project = mkdtempSync(join(tmpdir(), 'golomb files '));
const folder = join(project, 'course', 'notebooks');
const at = (name) => join(folder, name);
const write = (name, text) => writeWithFolder(at(name), text);

let kernel;
beforeAll(async () => {
  mkdirSync(folder, { recursive: true });
  symlinkSync(join(import.meta.dirname, '../../../node_modules'), join(project, 'node_modules'), 'junction');
  kernel = await startKernel(folder);
});
afterAll(() => {
  kernel?.close();
  rmSync(project, { recursive: true, maxRetries: 10 });
});

const run = async (cell) => textOf(await kernel.execute(cell));

test('node_modules appears beside the notebook, and the names and their types stay', async () => {
  await run("import { parseCode } from '@golomb-codes/core';\nconst code = parseCode('lrc:0,1,3');");
  write('node_modules/.vite/results.json', '{}');
  // This is time enough for any watcher of the compiler to fire.
  await setTimeout(3000);
  expect(await run('1 + 1')).toBe('2\n');
  expect(await run('code.name')).toBe('lrc:0,1,3:7\n');
  expect(await run('code.name.length.length')).toContain("does not exist on type 'number'");
  expect(await kernel.inspect('code.name', 7)).toContain('name: string');
});

test('a missing helper is created, edited, renamed and deleted, with no pause', async () => {
  const cell = "import { P } from './lift'; P";
  expect(await run(cell)).toContain("Cannot find module './lift'");
  write('lift.ts', 'export const P = 137;');
  expect(await run(cell)).toBe('137\n');
  write('lift.ts', "export const P = '1';");
  expect(await run(`${cell}.length`)).toBe('1\n');
  renameSync(at('lift.ts'), at('size.ts'));
  expect(await run(cell)).toContain("Cannot find module './lift'");
  expect(await run("import { P } from './size'; P + 1")).toBe('11\n');
  rmSync(at('size.ts'));
  expect(await run('P')).toBe('1\n');
  expect(await run("import { P } from './size';")).toContain("Cannot find module './size'");
});

test('a package is installed while a cell runs, and Tab knows it', async () => {
  const cell = "import * as rulers from 'rulers'; rulers.length6";
  expect(await run(cell)).toContain("Cannot find module 'rulers'");
  const running = run(`
    import { existsSync, writeFileSync } from 'node:fs';
    writeFileSync('waiting', '');
    while (!existsSync('installed')) await new Promise((resolve) => setTimeout(resolve, 20));
    'done'`);
  await vi.waitUntil(() => existsSync(at('waiting')), { timeout: 120_000 });
  write(
    'node_modules/rulers/package.json',
    '{ "name": "rulers", "type": "module", "exports": "./index.js" }',
  );
  write('node_modules/rulers/index.js', 'export const length6 = 17;');
  write('node_modules/rulers/index.d.ts', 'export const length6: number;');
  const tab = await kernel.request('complete_request', { code: cell, cursor_pos: cell.length });
  expect(tab.flatMap(({ content }) => content.matches ?? [])).toEqual(['length6']);
  write('installed', '');
  expect(await running).toBe('done\n');
  expect(await run(cell)).toBe('17\n');
});

test('a package that was missed at run time is found after its install, if it is only for import too', async () => {
  expect(await run("require('late')")).toMatch(/^InputError: Cannot find module 'late'. Install it/);
  write('node_modules/late/package.json', '{ "type": "module", "exports": { "import": "./main.js" } }');
  write('node_modules/late/main.js', 'export const P = await Promise.resolve(137);');
  expect(await run("import { P } from 'late'; P")).toBe('137\n');
});

test('JSON and .mjs files are imported as they are now', async () => {
  for (const P of [137, 181]) {
    write('lift.json', `{ "P": ${P} }`);
    write('lift.mjs', `export default ${P};`);
    const cell = `import json from './lift.json' with { type: 'json' }; import module from './lift.mjs';
      [json.P, module, (await import('./lift.json', { with: { type: 'json' } })).default.P]`;
    expect(await run(cell)).toBe(`[ ${P}, ${P}, ${P} ]\n`);
  }
});

test('types that are installed later are found', async () => {
  expect(await run('let marks: Marks;')).toContain("Cannot find name 'Marks'");
  write('node_modules/@types/marks/index.d.ts', 'type Marks = number[];');
  expect(await run('let marks: Marks = [0, 1]; marks')).toBe('[ 0, 1 ]\n');
});

test('a cell that is a module outlives a change of files, and of the working folder', async () => {
  const cell = "import { n } from './sizes'; import { m } from './modulus'; n * m";
  await run('/** @module sizes */\nexport const n: number = 4;');
  write('modulus.ts', 'export const m = 13;');
  expect(await run(cell)).toBe('52\n');
  await run("process.chdir('..')");
  write('modulus.ts', 'export const m = 14;');
  expect(await run(cell)).toBe('56\n');
  await run('/** @module sizes */\nexport const n: number = 5;');
  expect(await run(cell)).toBe('70\n');
  await run("process.chdir('notebooks')");
});

test('a helper may end in an expression', async () => {
  write('noisy.ts', "export const g = 6;\nconsole.log('loaded');");
  expect(await run("import { g } from './noisy'; g")).toBe('loaded\n6\n');
});

test('a cell that overwhelms the compiler fails alone', async () => {
  await run('const kept = 6;');
  expect(await run('['.repeat(50_000))).toMatch(/^Error: TypeScript could not read this cell: [^\n]*\n$/);
  expect(await run('kept * 7')).toBe('42\n');
});

// Windows has no signals.
test.skipIf(process.platform === 'win32')('a helper that was interrupted halfway runs again', async () => {
  write(
    'slow.ts',
    `export let stage = 'half';
    if (!process.env.TRIED) {
      process.env.TRIED = 'yes';
      process.kill(process.ppid, 'SIGINT');
      while (stage);
    }
    stage = 'whole';`,
  );
  const cell = "import { stage } from './slow'; stage";
  expect([await run(cell), await run(cell)]).toEqual(['Interrupted\n', 'whole\n']);
});
