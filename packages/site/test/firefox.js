// Firefox as its users have it. Under WebDriver BiDi, about one start in ten of a worker within a worker hangs, which
// it does not otherwise. So a page beside the site holds it in a frame, and runs there what it fetches from the test.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { findFirefox } from '../../../scripts/browsers.js';

/** With no names to look up, it reaches nothing but the addresses that it is given. */
const PREFERENCES = {
  'network.dns.disabled': true,
  'browser.preonboarding.enabled': false,
  'termsofuse.bypassNotification': true,
};

const driverPage = (url) => `<!doctype html><body><script type="module">
  for (;;) {
    const orders = await (await fetch('${url}')).json();
    for (const { id, source, argument } of orders) {
      const site = frames[0] ?? window;
      const run = new Function('document', 'jupyterapp', 'return ' + source)(site.document, site.jupyterapp);
      Promise.try(run, argument)
        .then((value) => ({ value }), (error) => ({ error: String(error) }))
        .then((outcome) => fetch('${url}', { method: 'POST', body: JSON.stringify({ id, ...outcome }) }));
    }
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
</script>`;

function openFrame(url) {
  const { document } = globalThis;
  const frame = Object.assign(document.createElement('iframe'), { src: url, width: 1400, height: 900 });
  document.body.replaceChildren(frame);
  return new Promise((resolve) => frame.addEventListener('load', () => resolve()));
}

/** A function that `evaluate` runs sees the site's `document` and `jupyterapp`. */
export async function startFirefox(site) {
  const orders = [];
  const answers = new EventEmitter();
  let sent = 0;
  const server = createServer(async (request, response) => {
    response
      .setHeader('access-control-allow-origin', new URL(site.url).origin)
      .setHeader('cache-control', 'no-store');
    if (request.method === 'GET') return response.end(JSON.stringify(orders.splice(0)));
    const answer = await json(request);
    answers.emit(answer.id, answer);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  writeFileSync(join(site.folder, 'driver.html'), driverPage(`http://127.0.0.1:${server.address().port}/`));

  const profile = join(site.scratch, 'firefox');
  mkdirSync(profile);
  writeFileSync(
    join(profile, 'user.js'),
    Object.entries(PREFERENCES)
      .map(([name, value]) => `user_pref("${name}", ${value});\n`)
      .join(''),
  );
  const firefox = spawn(
    findFirefox(),
    ['--headless', '--no-remote', '--profile', profile, `${site.url}driver.html`],
    { stdio: 'ignore' },
  );
  const ended = once(firefox, 'exit');

  async function evaluate(run, argument) {
    const id = String(sent++);
    orders.push({ id, source: String(run), argument });
    const [{ value, error }] = await once(answers, id, { signal: AbortSignal.timeout(300_000) });
    if (error) throw new Error(error);
    return value;
  }

  return {
    evaluate,
    open: (path) => evaluate(openFrame, site.url + path),
    async close() {
      firefox.kill();
      await ended;
      server.close().closeAllConnections();
    },
  };
}
