import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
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
        await simulator.thresholds([CODE], { full: { errors: 10 } }, () => {});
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
  expect(resumed.thresholds[CODE].result).toEqual(saved.find(({ searches }) => searches).searches[0].result);
  const finished = saved.filter(({ complete }) => complete).flatMap(({ points = [] }) => points);
  expect(finished.length).toBeGreaterThan(0);
  expect(resumed.curves[CODE].points).toEqual(expect.arrayContaining(finished));
  expect(countsOf(resumed.curves[CODE])).toEqual(countsOf(countsIn(await reproduce(options)).curves[CODE]));
  expect([existsSync(join(out, 'counts/small.json')), existsSync(join(out, 'unfinished'))]).toEqual([
    true,
    false,
  ]);
});

test('the points of a curve are saved under the names that earlier releases gave them', async () => {
  const controller = new AbortController();
  const folder = join(out, 'names');
  await reproduce({
    ...options,
    out: folder,
    signal: controller.signal,
    onProgress: (fraction) => fraction > 0 && controller.abort(),
  });
  expect(readdirSync(join(folder, 'unfinished/small'))).toContain('e1a2f0bdd44bd7b990a8.json');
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
