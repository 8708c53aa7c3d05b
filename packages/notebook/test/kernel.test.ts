import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startKernel } from '../src/runner/client.js';

let kernel;
beforeAll(async () => void (kernel = await startKernel(join(import.meta.dirname, '..'))));
afterAll(() => kernel?.close());

const textOf = ({ messages }) => messages.map(({ content }) => content.text ?? '').join('');
const ofType = ({ messages }, type) => messages.filter(({ header }) => header.msg_type === type);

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
  expect(textOf(await kernel.execute('code.h.rowStart.toUpperCase()'))).toContain("on type 'Int32Array'");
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

test.skipIf(process.platform === 'win32')('an interrupt ends a loop of simulations', async () => {
  const result = await kernel.execute(`
    import { simulate } from '@golomb-codes/simulation';
    let sent = false;
    const onProgress = () => void (sent ||= process.kill(process.pid, 'SIGINT'));
    const endless = async () => { for (;;) await simulate(code, { ebn0: [30], threads: 1, onProgress }); };
    const loop = ((globalThis as any).loop = endless());
    await loop;`);
  expect(textOf(result)).toBe('Interrupted\n');
  const after = await kernel.execute(`
    import { simulate } from '@golomb-codes/simulation';
    console.log(await (globalThis as any).loop.catch((error) => error.name));
    console.log((await simulate(code, { ebn0: [0], threads: 1 })).complete);`);
  expect(textOf(after)).toBe('AbortError\ntrue\n');
});
