import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, createLogger, preview } from 'vite';
import { launchChromium } from '../../../../scripts/browsers.js';

/** Bundles the page with Vite's defaults and opens it in Chromium. `run(name, job)` runs one of `jobs` there. */
export async function openPage() {
  const outDir = mkdtempSync(join(tmpdir(), 'golomb-page-'));
  const [warnings, requests] = [[], []];
  const site = {
    root: fileURLToPath(new URL('page', import.meta.url)),
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), warn: (text) => warnings.push(text) },
    build: { outDir, emptyOutDir: true },
  };
  const browser = await launchChromium(['--enable-unsafe-webgpu', '--enable-unsafe-swiftshader']);
  await build(site);
  const server = await preview({ ...site, preview: { host: '127.0.0.1', port: 0 } });
  const page = await browser.newPage();
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(server.resolvedUrls.local[0]);
  return {
    warnings,
    requests,
    run: (name, job) => page.evaluate(([name, job]) => globalThis.runJob(name, job), [name, job]),
    async close() {
      await browser.close();
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}
