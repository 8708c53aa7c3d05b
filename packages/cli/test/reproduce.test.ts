import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { edit, workbench } from './workbench.js';

const { run, json, path, expectRefused } = workbench();
const root = join(import.meta.dirname, '../../..');

test('writes the report, and exits 0 although a known difference is among the claims', () => {
  const printed = json('reproduce --only qc-table-2,lrc-example-1 --out out');
  expect(printed.claims).toMatchObject([
    { id: 'lrc-example-1', verdict: 'differs', printed: { n: 27, k: 10 }, computed: { n: 21, k: 8 } },
    { id: 'qc-table-2', verdict: 'reproduced' },
  ]);
  expect(JSON.parse(readFileSync(path('out/report.json'), 'utf8'))).toEqual(printed);
  expect(readFileSync(path('out/tables/qc-table-2.csv'), 'utf8')).toContain('\n12,255572,102989\n');
  expect(readFileSync(path('out/tables/qc-table-2.tex'), 'utf8')).toContain('B$_{3}$ sequence \\{0, 2, 11');
  const page = readFileSync(path('out/report.html'), 'utf8');
  expect(page).toContain(readFileSync(path('out/figures/lrc-example-1.svg'), 'utf8'));
  expect(page).not.toMatch(/(src|href)="(?!#)/);
});

test('exits 1 when a printed value is changed', () => {
  cpSync(join(root, 'data'), path('data'), { recursive: true });
  edit(path('data/printed/qc-ldpc.json'), '3982', '3983');
  expect(json('reproduce --only qc-table-2 --data data', 1).claims[0].verdict).toBe('differs');
});

test('refuses an unknown id before any work', () =>
  expectRefused('reproduce --only qc-table-9', /one of lrc-table-1, .* not "qc-table-9"/));

test("a paper of one's own, in TypeScript and with nothing installed, fails until it is pinned and when it moves", () => {
  mkdirSync(path('own'));
  writeFileSync(path('own/code.ts'), "export const CODE: string = 'qc:1,2,3:0,1,4,9,11';");
  writeFileSync(
    path('own/paper.ts'),
    `import { girth } from '@golomb-codes/analysis';
    import { exactly, type Paper } from '@golomb-codes/claims';
    import { parseCode } from '@golomb-codes/core';
    import { CODE } from './code.js';
    const compute = () => ({ comparisons: [exactly('Girth', 8, girth(parseCode(CODE))!)] });
    export default { title: 'Mine', claims: [{ id: 'girth', title: 'Girth 8', compute }] } satisfies Paper;`,
  );
  expect(run('reproduce own/paper.ts')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/reproduced, not pinned[^]*--pin/),
  });
  expect([run('reproduce own/paper.ts --pin').status, run('reproduce own/paper.ts').status]).toEqual([0, 0]);
  expect(['verdicts.json', 'report/report.html'].map((name) => existsSync(path(`own/${name}`)))).toEqual([
    true,
    true,
  ]);
  edit(path('own/code.ts'), '9,11', '9,14');
  expect(json('reproduce own/paper.ts', 1).claims).toMatchObject([
    { verdict: 'differs', computed: { Girth: 6 } },
  ]);
});

test.each([
  ['export default {{', /broken\.ts could not be loaded: .*broken\.ts:1/],
  ["import 'nothing-such';", /could not be loaded: Cannot find module 'nothing-such'/],
  ['export const paper = {};', /has no default export/],
  ['export default { claims: 1 };', /a paper is \{ title, claims/],
])('the paper %s is refused', (text, message) => {
  writeFileSync(path('broken.ts'), text);
  expectRefused('reproduce broken.ts', message);
});

test('flags for one kind of paper are refused for the other', () => {
  expectRefused('reproduce --pin', /for a paper of your own/);
  expectRefused('reproduce paper.ts --data data', /for the two built-in papers/);
  expectRefused('reproduce qc-table-2', /--only chooses/);
  expectRefused('reproduce absent.ts', /cannot read absent.ts/);
});

test('init overwrites nothing', () => {
  mkdirSync(path('begun'));
  writeFileSync(path('begun/paper.tex'), 'mine');
  expectRefused('init begun', /paper\.tex exists already, so nothing is written/);
  expect([readFileSync(path('begun/paper.tex'), 'utf8'), existsSync(path('begun/paper.ts'))]).toEqual([
    'mine',
    false,
  ]);
});
