import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchChromium } from '../../../scripts/browsers.js';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const SCRATCH = 'notebooks/generated';

/** Starts JupyterLab with the program that `npm run lab` runs, and a Chromium to look at it. */
export async function startLab(pageOptions = {}) {
  const browser = await launchChromium();
  const args = [
    'packages/notebook/bin/golomb-notebooks.js',
    'lab',
    '--no-browser',
    '--ServerApp.ip=127.0.0.1',
  ];
  const server = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'inherit', 'pipe'] });
  const ended = once(server, 'exit');
  let log = '';
  const address = await new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => {
      const found = /(http:\/\/127\.0\.0\.1:\d+\/\S*)\s/.exec((log += text));
      if (found) resolve(new URL(found[1]));
    });
    ended.then(() => reject(new Error(`JupyterLab did not start:\n${log}`)));
  });
  const context = await browser.newContext({ viewport: { width: 1200, height: 6000 }, ...pageOptions });
  context.setDefaultTimeout(180_000);
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));

  /** Opens a notebook in a workspace of its own, and waits for its kernel. */
  async function open(path) {
    const page = await context.newPage();
    await page.goto(`${address.origin}/lab/workspaces/test/tree/${path}${address.search}&reset`);
    await page.getByText('TypeScript | Idle').waitFor();
    return page;
  }

  return {
    address,
    requests,
    open,
    /** JupyterLab saves by itself, so a notebook that is run is a copy. */
    openCopy(name, notebook) {
      mkdirSync(join(root, SCRATCH), { recursive: true });
      writeFileSync(join(root, SCRATCH, name), JSON.stringify(notebook));
      return open(`${SCRATCH}/${name}`);
    },
    async close() {
      await browser.close();
      server.kill('SIGTERM');
      await ended;
      rmSync(join(root, SCRATCH), { recursive: true, force: true });
    },
  };
}

export async function chooseFromMenu(page, menu, item) {
  await page.getByRole('menuitem', { name: menu, exact: true }).click();
  await page.locator('.lm-Menu').getByText(item, { exact: true }).click();
}
