// A site on a plain file server, under a sub-path, and a browser to visit it.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../../../scripts/browsers.js';
import { serve } from '../dist/node/serve.js';
import { buildSite } from '../dist/node/site.js';

export const SOFTWARE_GPU = ['--enable-unsafe-webgpu', '--enable-unsafe-swiftshader'];

/** A site with these parts. Where GOLOMB_SITE names one that is built, as in CI, a copy of that is tested. */
export async function hostSite(only) {
  const scratch = mkdtempSync(join(tmpdir(), 'golomb site '));
  const folder = join(scratch, 'site');
  if (process.env.GOLOMB_SITE) cpSync(process.env.GOLOMB_SITE, folder, { recursive: true });
  else await buildSite(folder, { only });
  const server = await serve(folder);
  return {
    scratch,
    folder,
    url: server.url,
    close() {
      server.close();
      rmSync(scratch, { recursive: true, maxRetries: 10 });
    },
  };
}

/** `strays` holds each request that leaves the site or fails, and each error that no code has caught. */
export async function visit(browser, site, path, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
  context.setDefaultTimeout(60_000);
  const strays = [];
  const requests = [];
  context.on('request', (request) => {
    requests.push(request.url());
    if (
      !request
        .url()
        .replace(/^blob:[^/]*\/\/[^/]*\/.*|^data:.*/s, site.url)
        .startsWith(site.url)
    )
      strays.push(request.url());
  });
  context.on(
    'response',
    (response) => response.status() >= 400 && strays.push(`${response.status()} ${response.url()}`),
  );
  const page = await context.newPage();
  page.on('pageerror', (error) => strays.push(String(error)));
  await page.goto(site.url + path);
  return { page, strays, requests, close: () => context.close() };
}

/** The file that an action downloads, saved in this folder. */
export async function downloadOf(page, folder, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  const path = join(folder, download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

export { launchChromium };
