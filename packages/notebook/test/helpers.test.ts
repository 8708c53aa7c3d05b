import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { createHelpers } from '../src/kernel/cells/helpers.js';
import { LOADER } from '../src/kernel/node/packages.js';
import { writeWithFolder } from './workbench.js';

const scratch = mkdtempSync(join(tmpdir(), 'golomb helpers '));
afterAll(() => rmSync(scratch, { recursive: true }));

function notebookFolder(files = {}) {
  const folder = mkdtempSync(join(scratch, 'folder'));
  const remove = (name) => rmSync(join(folder, name), { force: true });
  const write = (name, text) => writeWithFolder(join(folder, name), text);
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { ...createHelpers(folder, LOADER), write, remove };
}

test("loading helpers does not make the process's runs follow an interrupt", () => {
  expect(Symbol.for('golomb-codes.interrupt') in globalThis).toBe(false);
});

test('after any edits and moves, an import gives what the files now say', () => {
  const LAYOUTS = ['.ts', '.js', '/index.ts'];
  const level = fc.integer({ min: 0, max: 3 });
  const step = fc.record({
    edited: level,
    layout: fc.constantFrom(...LAYOUTS),
    digit: fc.nat(9),
    read: level,
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 4, maxLength: 10 }), (steps) => {
      // Helper i puts its digit before those of helper i + 1, and the last reads a JSON file.
      const { require, write, remove } = notebookFolder();
      const digits = [];
      function edit(i, layout, digit) {
        digits[i] = digit;
        if (i === 3) return write('h3.json', `{ "digits": "${digit}" }`);
        for (const other of LAYOUTS) remove(`h${i}${other}`);
        const next = `${layout.includes('/') ? '..' : '.'}/h${i + 1}${i === 2 ? '.json' : ''}`;
        write(
          `h${i}${layout}`,
          `import * as next from '${next}'; export const digits = ${digit} + next.digits;`,
        );
      }
      for (const i of [0, 1, 2, 3]) edit(i, '.ts', 0);
      for (const { edited, layout, digit, read } of steps) {
        edit(edited, layout, digit);
        expect(require(read === 3 ? './h3.json' : `./h${read}`).digits).toBe(digits.slice(read).join(''));
      }
    }),
    { numRuns: 30 },
  );
});

test('a helper that has not changed keeps its state', () => {
  const { require, write, addModule } = notebookFolder({ 'log.ts': 'export const log: number[] = [];' });
  for (const entry of [1, 2]) {
    write('writer.ts', `import { log } from './log'; log.push(${entry});`);
    require('./writer');
    require('./writer.js');
  }
  addModule('cell', "import { log } from './log'; log.push(3);");
  require('./cell');
  expect(require('./log').log).toEqual([1, 2, 3]);
});

test('helpers may import each other, and may be CommonJS', () => {
  const { require } = notebookFolder({
    'even.ts': "import { odd } from './odd'; export const even = (n: number) => n === 0 || odd(n - 1);",
    'odd.js': "const other = require('./even'); module.exports.odd = (n) => n > 0 && other.even(n - 1);",
  });
  expect([6, 7].map(require('./even').even)).toEqual([true, false]);
});

test('a helper that fails does so every time, and a cut one is refused', () => {
  const { require } = notebookFolder({
    'bad.ts': "export const a = 1; throw 'no';",
    'cut.json': '[1, ',
    'marks.js': 'module.exports = [\n  0, 1, 4',
  });
  expect(() => require('./bad')).toThrow('no');
  expect(() => require('./bad')).toThrow('no');
  expect(() => require('./cut.json')).toThrow(/^cut.json is not JSON/);
  expect(() => require('./marks')).toThrow(/^marks.js 2:10 - /);
  expect(() => require('./absent')).toThrow("Cannot find module './absent'");
});

test.each([
  ['lift.json', '{ "P": 0 }'],
  ['lift.mjs', 'export const P = 0;'],
  ['lift.mts', 'export const P: number = 0;'],
  ['lift.cjs', 'exports.P = 0;'],
  ['lift.js', "export const P = import.meta.url.endsWith('/lift.js') && 0;"],
])('%s is read again after an edit, also through another helper', (name, text) => {
  const { require, write } = notebookFolder({
    'user.mjs': `import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      const __dirname = import.meta.dirname;
      export const { P } = require(__dirname + '/${name}');`,
  });
  for (const P of [137, 181]) {
    write(name, text.replace('0', P));
    expect([require('./user.mjs').P, require(`./${name}`).P]).toEqual([P, P]);
  }
});

test('a helper that awaits at its top is refused with its line', () => {
  const { require } = notebookFolder({ 'slow.mjs': 'export const a = 1;\nawait a;' });
  expect(() => require('./slow.mjs')).toThrow(/^slow.mjs 2:1 - a helper can await only inside a function/);
});

test('a built file and a package are loaded by Node, and refused once they have changed', () => {
  const { require, write } = notebookFolder({
    'built.cjs': 'exports.P = 137;',
    'built.d.cts': 'export const P: number;',
    'node_modules/lift/package.json': '{ "version": "1.0.0" }',
    'node_modules/lift/index.js': 'exports.Z = 44;',
    'user.ts': "export { P } from './built.cjs'; export { Z } from 'lift';",
  });
  expect({ ...require('./user') }).toEqual({ P: 137, Z: 44 });
  write('node_modules/lift/package.json', '{ "version": "2.0.0" }');
  for (const specifier of ['lift', './user'])
    expect(() => require(specifier)).toThrow('the package lift has changed');
  write('built.cjs', 'exports.P = 181;');
  for (const specifier of ['./built.cjs', './user'])
    expect(() => require(specifier)).toThrow('built.cjs has changed');
});
