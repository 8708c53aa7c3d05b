import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { registerKernel } from '../src/kernel/node/spec.js';
import { startKernel } from '../src/runner/client.js';
import { textOf } from './workbench.js';

let kernel;
beforeAll(async () => void (kernel = await startKernel(join(import.meta.dirname, '..'))));
afterAll(() => kernel?.close());

const scratch = mkdtempSync(join(tmpdir(), 'golomb kernel '));
const flag = join(scratch, 'started');
afterAll(() => rmSync(scratch, { recursive: true }));

const ofType = ({ messages }, type) => messages.filter(({ header }) => header.msg_type === type);
const run = async (cell) => textOf(await kernel.execute(cell));

test.each([
  ['core', 'liftQc', "([[0, 1]], '7')"],
  ['analysis', 'girth', "('7')"],
  ['decoder', 'createDecoder', "('7')"],
  ['simulation', 'findThreshold', "('7')"],
  ['storage', 'restore', "('a', 7)"],
  ['plots', 'rulerFigure', "('7')"],
  ['paper-repro', 'fullEffortCounts', '(7)'],
  ['notebook', 'withProgress', '(7, () => 0)'],
])('the types of %s reach the kernel', async (name, member, call) => {
  const result = await kernel.execute(
    `import { ${member} } from '@golomb-codes/${name}';\n${member}${call};`,
  );
  expect(result.ok).toBe(false);
  expect(textOf(result)).toMatch(/^2:\d+ - Argument of type '\w+' is not assignable/);
});

test('a result keeps its type from one cell to the next', async () => {
  await kernel.execute(
    "import { parseCode } from '@golomb-codes/core';\nconst code = parseCode('lrc:0,1,3');",
  );
  expect(textOf(await kernel.execute('code.h.rowStart.toUpperCase()'))).toContain("on type 'Int32Array");
});

test('a shorthand property sees the variables of earlier cells', async () => {
  await kernel.execute('let m = 7;');
  const result = await kernel.execute('console.log({ m }, ((m) => ({ m }))(8)); ({ m } = { m: 9 }); m');
  expect(textOf(result)).toBe('{ m: 7 } { m: 8 }\n9\n');
});

test('bad input is reported without a stack trace', async () => {
  expect(textOf(await kernel.execute("parseCode('lrc:0,1,2')"))).toMatch(/^InputError: [^\n]*\n$/);
});

test('show sends one output with several forms', async () => {
  const result = await kernel.execute("import { show } from '@golomb-codes/notebook';\nshow([{ s: 4 }]);");
  const outputs = ofType(result, 'display_data');
  expect(outputs.map(({ content }) => Object.keys(content.data))).toEqual([['text/plain', 'text/html']]);
});

test('a progress bar is one output that updates in place, a few times a second', async () => {
  const result = await kernel.execute(`
    import { withProgress } from '@golomb-codes/notebook';
    await withProgress('<count>', (report) => {
      for (const start = Date.now(); Date.now() < start + 700; ) report(0.5);
    });`);
  const [shown, updates] = [ofType(result, 'display_data'), ofType(result, 'update_display_data')];
  expect(shown).toHaveLength(1);
  expect(updates.length).toBeLessThan(20);
  expect(updates.at(-1).content).toMatchObject({
    transient: shown[0].content.transient,
    data: { 'text/html': expect.stringContaining('&lt;count&gt; · done') },
  });
});

test('a burst of output arrives whole', async () => {
  const result = await kernel.execute('for (let i = 0; i < 5000; i++) console.log(i);');
  expect(textOf(result)).toBe(Array.from({ length: 5000 }, (_, i) => `${i}\n`).join(''));
});

test('an interrupt ends a loop of simulations, by the message that Windows needs', async () => {
  const running = kernel.execute(`
    import { writeFileSync } from 'node:fs';
    import { simulate } from '@golomb-codes/simulation';
    const finished = [];
    const onProgress = ({ level }) => void (level === 30 && writeFileSync(${JSON.stringify(flag)}, ''));
    for (const ebn0 of [[0], [1, 30], [2]]) finished.push(await simulate(code, { ebn0, threads: 1, onProgress }));`);
  await vi.waitUntil(() => existsSync(flag), { timeout: 120_000 });
  await kernel.interrupt();
  const result = await running;
  expect([result.ok, textOf(result)]).toEqual([false, expect.stringMatching(/^Interrupted[^\n]*\n$/)]);
  expect(await run('interruptedResult.points[0].ebn0')).toBe('1\n');
  expect(await run('finished.length')).toBe('1\n');
  expect(await run('(await simulate(code, { ebn0: [0], threads: 1 })).complete')).toBe('true\n');
});

test('an interrupt ends a search for a code, and keeps the best so far', async () => {
  const found = JSON.stringify(`${flag}-design`);
  const running = kernel.execute(`
    import { designForGirth } from '@golomb-codes/analysis';
    const onBest = () => require('node:fs').writeFileSync(${found}, '');
    await designForGirth({ rows: 3, columns: 9, girth: 10, seconds: 1e6, onBest });
    console.log('not reached');`);
  await vi.waitUntil(() => existsSync(JSON.parse(found)), { timeout: 120_000 });
  await kernel.interrupt();
  expect(textOf(await running)).toBe('Interrupted. The result so far is kept in `interruptedResult`.\n');
  expect(await run('interruptedResult.girth >= 10')).toBe('true\n');
});

// interrupts.slow.check.ts has the other ways to hold the kernel.
test('an interrupt ends a computation that never waits', async () => {
  const running = run(
    `await null; let turns = 1; writeFileSync(${JSON.stringify(`${flag}-loop`)}, ''); for (;;) turns++;`,
  );
  await vi.waitUntil(() => existsSync(`${flag}-loop`), { timeout: 120_000 });
  await kernel.interrupt();
  expect([await running, await run('turns > 1')]).toEqual(['Interrupted\n', 'true\n']);
});

test('only on Windows is Jupyter told to interrupt by a message', () => {
  const modes = ['win32', 'linux'].map((platform) => {
    registerKernel(scratch, platform);
    return JSON.parse(readFileSync(join(scratch, 'kernels/tslab/kernel.json'), 'utf8')).interrupt_mode;
  });
  expect(modes).toEqual(['message', 'signal']);
});

test('all cells share one scope, for assignment and for declaring a name again', async () => {
  await run(
    'let P = 137; const size = () => 6 * P; function twice() { return 2 * size(); } const bump = () => P++;',
  );
  expect(await run('P = 139; size()')).toBe('834\n');
  expect(await run('bump(); P')).toBe('140\n');
  expect(await run('const P = 181; size()')).toBe('1086\n');
  expect(await run('function size() { return P; }\ntwice()')).toBe('362\n');
});

test('every kind of declaration is shared, and inner names stay apart', async () => {
  await run(`
    import path, { sep as slash, type ParsedPath } from 'node:path';
    import * as os from 'node:os';
    export const { a, b: [b, ...more], c = a + 1, ...rest } = { a: 1, b: [2, 3], c: undefined as number, d: 5 };
    let unset: number, process = 'mine';
    for (var i = 0; i < 3; i++) { var inner = i; const a = 9; }
    for (var last of [7, 8]);
    enum Kind { One = 1 }
    class Box { static empty = new Box(); size = early(); }
    function early() { return a; }
    const shadow = (a: number, { b } = { b: c }) => ({ a, b, c });
    const all = () => [a, b, more, c, rest, unset, process, i, inner, last, Kind.One, Box.empty.size, shadow(0)];`);
  const expected = [1, 2, [3], 2, { d: 5 }, null, 'mine', 3, 2, 8, 1, 1, { a: 0, b: 2, c: 2 }];
  expect(JSON.parse(await run('JSON.stringify(all())'))).toEqual(expected);
  expect(await run('const c = 7; const process = globalThis.process; shadow(0)')).toBe(
    '{ a: 0, b: 7, c: 7 }\n',
  );
  expect(await run("path.sep === slash && os.EOL === (await import('node:os')).EOL")).toBe('true\n');
});

test('a run-time error names the lines of the cells, and what was made before it stays', async () => {
  await run(
    'interface Marks {\n  marks: number[];\n}\n\nconst first = (ruler?: Marks) =>\n  ruler.marks[0];',
  );
  expect(await run('const made = 1;\n\nconst lost = first();')).toMatch(
    /^TypeError: .*\n +at cell \[\d+\], line 6: ruler.marks\[0\];\n +at cell \[\d+\], line 3: const lost = first\(\);\n$/,
  );
  await run("async function deep() {\n  await simulate(code, { ebn0: [0], backend: 'none' as any });\n}");
  expect(await run('await deep()')).toMatch(/^InputError: .* \(cell \[\d+\], line 2\)/);
  expect(await run('made')).toBe('1\n');
  expect(await run('lost')).toMatch(/^ReferenceError: lost has no value/);
  expect(await run("1;\nawait Promise.reject('no')")).toMatch(/'no'\n.* line 2: await/);
});

test('options that are built before the call are accepted, and checked when they are used', async () => {
  await run("const options = { algorithm: 'min-sum', backend: 'reference', ebn0: [0], errors: 1 };");
  expect(await run('(await simulate(code, options)).settings.algorithm')).toBe('min-sum\n');
  expect(await run("options.algorithm = 'minsum';\nawait simulate(code, options)")).toMatch(
    /^InputError: .*"minsum".* \(cell \[\d+\], line 2\)\n$/,
  );
  expect(await run("const text = '7'; parseCode('lrc:0,1').h.rowStart.fill(text)")).toContain(
    'not assignable',
  );
});

test('an unknown name of the toolkit comes with its import line', async () => {
  expect(await run('loadCode(nowhere); loadCode(Plot)')).toBe(
    "1:1 - Cannot find name 'loadCode'. Add: import { loadCode } from '@golomb-codes/core/node';\n" +
      "1:10 - Cannot find name 'nowhere'.\n" +
      "1:29 - Cannot find name 'Plot'. Add: import * as Plot from '@observablehq/plot';\n",
  );
});

test('Shift-Tab lists the options with their defaults, on the name and inside the call', async () => {
  const cell = 'await simulate(code, {  })';
  for (const position of [8, cell.indexOf('{') + 2]) {
    expect(await kernel.inspect(cell, position)).toMatch(
      /Options:[^]*\n {2}iterations: number\n.*Default: 50/,
    );
  }
});

test.each([
  'simulate(',
  'simulate(code, ',
  'simulate(code',
  'show(await simulate(code, { ebn0: [1, 2],\n  ',
  "'😀'; simulate(parseCode('x')",
])('Shift-Tab explains the call that is being typed: %j', async (cell) => {
  expect(await kernel.inspect(cell, [...cell].length)).toMatch(/^(function )?simulate\([^]*Options:/);
});

test("Tab offers the toolkit's names with their modules, and adds the import once there is no choice", async () => {
  async function tab(code) {
    const messages = await kernel.request('complete_request', { code, cursor_pos: [...code].length });
    const { content } = messages.find(({ content }) => content.matches);
    const kinds = content.metadata._jupyter_types_experimental.map(({ text, type }) => `${text}: ${type}`);
    return { kinds, first: [...code].slice(0, content.cursor_start).join('') + content.matches[0] };
  }
  expect((await tab('minimumD')).first).toBe(
    "import { minimumDistance } from '@golomb-codes/analysis';\nminimumDistance",
  );
  const { kinds, first } = await tab("'😀'; lrcM");
  expect(kinds).toContain('lrcMatrix: from\u00a0core');
  expect(first).toBe("'😀'; lrcMatrix");
  expect(await run(`${(await tab('const lrc = lrcMatrix')).first}([0, 1, 3], 7); lrc.columns`)).toBe('21\n');
  expect((await tab('lrcMatrix')).first).toBe('lrcMatrix');
  expect((await tab('const girthOfB3 = 8; girth')).first).toBe('const girthOfB3 = 8; girthOfB3');
  expect((await tab('code.minimumD')).kinds).toEqual([]);
});

test('a constant can be compared with other values, but not with another type, nor assigned', async () => {
  await run("const lift = 181, rule = 'min-sum', all = true;");
  expect(await run("[lift === 137, rule !== 'sum-product', all === false]")).toBe('[ false, true, false ]\n');
  expect(await run('const Z = 56; switch (Z) { case 44: Z.toFixed(); } Z === 44 ? Z.toFixed() : Z')).toBe(
    '56\n',
  );
  expect(await run("lift === '181'")).toContain('no overlap');
  expect(await run('lift = 137')).toBe("1:1 - Cannot assign to 'lift' because it is a constant.\n");
});

test("tslab's own display works, and so does the JavaScript of 2023", async () => {
  const result = await kernel.execute(
    "import * as tslab from 'tslab'; tslab.display.html(`<b>${[2, 1].toSorted()}</b>`)",
  );
  expect(ofType(result, 'display_data')[0].content.data).toEqual({ 'text/html': '<b>1,2</b>' });
});

test('a code as the last expression is shown, and plain data is printed', async () => {
  expect(ofType(await kernel.execute('code'), 'execute_result')[0].content.data['text/html']).toContain(
    'rank',
  );
  expect(await run('[1, 2]')).toBe('[ 1, 2 ]\n');
});

test("the reader's own charts need no set-up", async () => {
  const result = await kernel.execute(`
    import * as Plot from '@observablehq/plot';
    show(Plot.plot({ color: { legend: true }, marks: [Plot.dot([1, 2], { x: (x) => x, fill: (x) => 'at ' + x })] }));
    show(Plot.lineY([1, 4, 9]).plot({ title: 'Squares' }), Plot.boxX([1, 2, 3]), { marks: [Plot.ruleY([0])] });
    ({ data: [{ x: [1, 2], y: [3, 4] }], layout: { title: 'Mine' } })`);
  expect(textOf(result)).toBe('');
  const outputs = result.messages.flatMap(({ content }) => content.data ?? []);
  expect(outputs.map((data) => data['image/svg+xml'].slice(0, 4))).toEqual(Array(5).fill('<svg'));
  expect(outputs[1]['text/plain']).toBe('Figure: Squares');
  expect(outputs[4]['application/vnd.plotly.v1+json'].data).toEqual([{ x: [1, 2], y: [3, 4] }]);
});

test('a curve grows while it is simulated, and then makes way', async () => {
  const result = await kernel.execute(`
    await withProgress('Points', async (onProgress) => {
      for (const ebn0 of [0, 1, 2]) {
        await new Promise((resolve) => setTimeout(resolve, 750));
        await simulate(code, { ebn0: [ebn0], threads: 1, onProgress });
      }
    })`);
  const updates = result.messages
    .map(({ content }) => content.data)
    .filter((data) => data && !data['text/html']);
  const markers = updates.slice(0, -1).map((data) => data['image/svg+xml'].match(/<circle/g).length - 1);
  expect([...new Set(markers)]).toEqual([1, 2, 3]);
  expect(updates.at(-1)).toEqual({ 'text/plain': '' });
});

test('a result is its settings, its counts and its curve, without the lists of failed frames', async () => {
  const result = await kernel.execute(`
    const counted = await simulate(code, { ebn0: [0, 1], errors: Infinity, maxFrames: 2048, threads: 1 });
    show(counted, counted.points, { ...counted.points[0], mine: 'kept' });`);
  const [heading, counts, figure, points, own] = ofType(result, 'display_data').map(
    ({ content }) => content.data['text/plain'],
  );
  expect(heading).toMatch(/^lrc:0,1,3.*\n.*algorithm: sum-product/);
  expect(counts).toMatch(/^Eb\/N0 \(dB\) +frames +errors.{0,90}\n +0 +2048 .{0,100}\n +1 +2048 .{0,100}$/);
  expect([figure, points, own]).toEqual(['Figure', counts, expect.stringContaining('kept')]);
});
