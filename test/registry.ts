// A registry on loopback, and a copy of the checkout to release from, which leaves the checkout as it is.
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { runServer } from 'verdaccio';
import { packages, root } from '../scripts/workspace.js';
import { succeed } from './samples.js';
import { userEnvironment } from './toolchains.js';

/** It has no uplink, so whatever it gives was published to it. */
export async function startRegistry(parent) {
  const storage = mkdtempSync(join(parent, 'registry-'));
  const app = await runServer({
    storage,
    self_path: storage,
    uplinks: {},
    packages: { '**': { access: '$all', publish: '$all' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The files as they are now, committed or not, with what the build has made of them. */
export async function copyOfCheckout(parent) {
  const folder = mkdtempSync(join(parent, 'checkout-'));
  const listed = await succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: root,
  });
  const built = [...packages().values()].map((entry) => relative(root, join(entry.folder, 'dist')));
  for (const name of [...listed.split('\0').filter(Boolean), ...built])
    if (existsSync(join(root, name))) cpSync(join(root, name), join(folder, name), { recursive: true });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** What `npm run release` does once it has built. npm gets no credentials but the registry's, and knows of no other. */
export function publish(checkout, registry, args = []) {
  const settings = join(checkout, 'registry.npmrc');
  writeFileSync(settings, `registry=${registry}\n${registry.replace('http:', '')}:_authToken=anyone\n`);
  return succeed(process.execPath, ['scripts/publish.js', '--registry', registry, ...args], {
    cwd: checkout,
    env: { ...userEnvironment, npm_config_userconfig: settings, npm_config_registry: registry },
  });
}
