import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { countsOf } from '../../test/counts.js';
import { reproduce } from '../src/index.js';

const CODE = 'nr:16:32';

// A claim of the papers would take minutes at full effort.
vi.mock('../src/items.js', () => ({
  CLAIMS: [],
  EXTENSIONS: [
    {
      id: 'small',
      title: 'Small',
      summary: '',
      simulates: true,
      async compute({ simulator, progress }) {
        await simulator.threshold(CODE, { full: { errors: 10 } });
        await simulator.curve(CODE, { full: { errors: 300, lowest: 0.1 } }, progress);
        return {};
      },
    },
  ],
}));

const out = mkdtempSync(join(tmpdir(), 'golomb report '));
afterAll(() => rmSync(out, { recursive: true }));
const options = { effort: 'full', threads: 1 };
const countsIn = ({ extensions }) => extensions[0].counts;

test('a full run goes on inside the item where it was interrupted, to the same counts', async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.3 && controller.abort();
  const first = await reproduce({ ...options, out, signal: controller.signal, onProgress });
  expect([first.complete, first.extensions]).toEqual([false, []]);
  const folder = join(out, 'unfinished/small');
  const saved = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));

  const resumed = countsIn(await reproduce({ ...options, out }));
  // The seconds show that these are the first run's own frames.
  expect(resumed.thresholds[CODE]).toEqual(saved.find(({ threshold }) => threshold).threshold);
  const finished = saved.filter(({ complete }) => complete).flatMap(({ points }) => points);
  expect(finished.length).toBeGreaterThan(0);
  expect(resumed.curves[CODE].points).toEqual(expect.arrayContaining(finished));
  expect(countsOf(resumed.curves[CODE])).toEqual(countsOf(countsIn(await reproduce(options)).curves[CODE]));
  expect([existsSync(join(out, 'counts/small.json')), existsSync(join(out, 'unfinished'))]).toEqual([
    true,
    false,
  ]);
});

test('the work of another seed is not taken up', async () => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort();
  await reproduce({ ...options, out, signal: controller.signal, onProgress });
  const { thresholds, curves } = countsIn(await reproduce({ ...options, out, seed: 2 }));
  expect([thresholds[CODE].result.settings.seed, curves[CODE].settings.seed]).toEqual([2, 2]);
});

test('a threshold that was saved on one line is taken up', async () => {
  const fresh = join(out, 'one line');
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort();
  await reproduce({ ...options, out: fresh, signal: controller.signal, onProgress });
  const folder = join(fresh, 'unfinished/small');
  const [path, saved] = readdirSync(folder)
    .map((name) => [join(folder, name), JSON.parse(readFileSync(join(folder, name), 'utf8'))])
    .find(([, { threshold }]) => threshold);
  writeFileSync(path, JSON.stringify(saved));
  expect(countsIn(await reproduce({ ...options, out: fresh })).thresholds[CODE]).toEqual(saved.threshold);
});

test('of two runs in one folder, the second does not write what the first is searching for', async () => {
  const shared = { ...options, out: join(out, 'twice') };
  const both = await Promise.all([reproduce(shared), reproduce(shared)]);
  const problems = both.flatMap(({ extensions }) => extensions[0].problems);
  expect(problems.filter((text) => text.includes('is being written by another run'))).toHaveLength(1);
});

test("a notebook's interrupt ends the run, and its error carries what is finished", async () => {
  const host = new AbortController();
  vi.stubGlobal(Symbol.for('golomb-codes.interrupt'), host.signal);
  const interrupted = reproduce({ ...options, onProgress: (fraction) => fraction > 0 && host.abort() });
  await expect(interrupted.finally(vi.unstubAllGlobals)).rejects.toMatchObject({
    name: 'AbortError',
    result: { complete: false, extensions: [] },
  });
});
