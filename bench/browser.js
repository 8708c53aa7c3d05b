// The library and the live page in Chromium: speed beside Node's, the first load, pauses, and memory over a long run.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { build } from 'vite';
import { downloadOf, hostSite, launchChromium, visit } from '../packages/site/test/browser.js';
import { B3 } from './cases.js';
import { median, row, whole } from './rounds.js';

const THREADS = 2;
const PAUSE_SECONDS = 6;

const speedOf = ({ frames, seconds }) => frames / seconds;

async function withSite(work) {
  const [site, browser] = await Promise.all([hostSite(['live']), launchChromium()]);
  try {
    console.log(`\nChromium ${browser.version()}, from a file server on loopback.`);
    await work(browser, site);
  } finally {
    await browser.close();
    site.close();
  }
}

async function firstLoad(browser, site, rounds) {
  const times = [];
  let bytes;
  for (let round = 0; round < rounds; round++) {
    const { page, requests, close } = await visit(browser, site, '');
    await page.locator('#curves[data-has-points=true]').waitFor();
    times.push(await page.evaluate(() => performance.now()));
    await page.locator('#repair svg').waitFor();
    const files = [...new Set(requests)].map((url) => url.slice(site.url.length) || 'index.html');
    bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(join(site.folder, file))).length, 0);
    await close();
  }
  console.log(`The first load is ${whole(bytes / 1000)} kB with gzip.`);
  console.log(
    `The first point is drawn after ${whole(median(times))} ms, and at worst ${whole(Math.max(...times))} ms.`,
  );
}

async function livePoint(browser, site, frames) {
  const { page, close } = await visit(
    browser,
    site,
    `#race.ebn0=2.5&race.errors=1e9&race.maxFrames=${frames}&1.code=${B3}`,
  );
  await page.getByText('Finished.').waitFor();
  await page.getByText('Counts and result file').click();
  const file = await downloadOf(page, site.scratch, () => page.getByText('Download the result').click());
  await close();
  return JSON.parse(readFileSync(file, 'utf8')).points[0];
}

export function measureBrowser({ seconds, rounds }) {
  return withSite(async (browser, site) => {
    await firstLoad(browser, site, 2 * rounds + 1);
    const outDir = join(site.folder, 'library');
    await build({
      root: join(import.meta.dirname, 'page'),
      configFile: false,
      base: './',
      logLevel: 'error',
      build: { outDir },
    });
    const { page } = await visit(browser, site, 'library/');

    const ratios = { library: [], live: [] };
    for (let round = 0; round < rounds; round++) {
      const options = { ebn0: 2.5, errors: 1e9, backend: 'wasm' };
      const [inNode] = (
        await simulate(parseCode(B3), { ...options, threads: THREADS, maxSeconds: 5 * seconds })
      ).points;
      const same = { ...options, threads: THREADS, maxFrames: inNode.frames };
      const inPage = await page.evaluate((given) => globalThis.pointOf(...given), [B3, same]);
      ratios.library.push(speedOf(inPage) / speedOf(inNode));
      ratios.live.push(speedOf(await livePoint(browser, site, inNode.frames)) / speedOf(inNode));
    }
    const cores = await page.evaluate(() => navigator.hardwareConcurrency);
    console.log(
      `${THREADS} Web Workers over Node's wasm on ${THREADS} threads: ${median(ratios.library).toFixed(2)}.`,
    );
    console.log(
      `The live page, which draws meanwhile and has ${cores} cores, over the same: ${median(ratios.live).toFixed(2)}.\n`,
    );

    row('On the thread of the page', 'Longest pause (ms)', 'From abort to end (ms)');
    for (const name of await page.evaluate(() => globalThis.runs)) {
      const { longest, toEnd } = await page.evaluate(
        (given) => globalThis.pausesOf(...given),
        [name, PAUSE_SECONDS],
      );
      row(name, whole(longest), toEnd < 0 ? 'it ended before' : whole(toEnd));
    }
  });
}

/** Many short points of several codes, so that decoders, workers' set-ups and figures come and go all the time. */
export function measureBrowserMemory() {
  return withSite(async (browser, site) => {
    const codes = [B3, 'nr:500:1000', 'wifi:648:1/2', 'ccsds:512', 'wimax:576:1/2', 'nr:64:128'];
    const entrants = codes.map((code, i) => `${i + 1}.code=${code}`).join('&');
    const { page } = await visit(
      browser,
      site,
      `#race.ebn0=2:0.04:3.96&race.errors=1e9&race.maxFrames=4e5&${entrants}`,
    );
    await page.getByRole('button', { name: 'Stop' }).click();
    await page.getByRole('button', { name: 'Continue' }).click();
    const session = await browser.newBrowserCDPSession();
    const megabytes = [];
    for (let minute = 0; minute < 10; minute++) {
      const samples = [];
      for (let i = 0; i < 12; i++) {
        await sleep(5000);
        const { processInfo } = await session.send('SystemInfo.getProcessInfo');
        const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
        const sizes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join()], { encoding: 'utf8' }).match(
          /\d+/g,
        );
        samples.push(Math.max(...sizes) / 1024);
      }
      megabytes.push(whole(median(samples)));
    }
    await page.getByText('Running.').waitFor();
    console.log(`The page's process, in MiB, as the median of each minute: ${megabytes.join(', ')}.`);
  });
}
