// Helpers for the npm scripts. They use only Node itself, so they work before anything is installed,
// and they start programs without a shell, so they work on Windows and in any folder.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** Runs a Node program, and ends this process with its status if it fails. */
export function node(args, options = {}) {
  const { status, error } = spawnSync(process.execPath, args, { stdio: 'inherit', ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs the npm that started this script. */
export function npm(args, options = {}) {
  if (!process.env.npm_execpath) {
    console.error('Start this script through `npm run`.');
    process.exit(2);
  }
  node([process.env.npm_execpath, ...args], options);
}

/** The path of a program that an installed package provides. */
export function binOf(name, program = name) {
  const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
  return join(dirname(manifest), JSON.parse(readFileSync(manifest, 'utf8')).bin[program]);
}

const stamp = join(root, 'node_modules', '.installed-lockfile');
const lockfileHash = () =>
  createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');

/** Records that node_modules matches the lockfile. */
export function markInstalled() {
  writeFileSync(stamp, lockfileHash());
}

/** The kernel loads ES modules with `require`, which Node 21 and 22.0 to 22.11 lack. Everything else runs on them. */
function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  const fatal = major <= 20 || /^(lab|notebooks|test(:lab|:edits)?)$/.test(process.env.npm_lifecycle_event);
  const who = major <= 20 ? 'The toolkit needs' : 'The notebooks and their tests need';
  console.error(`${who} Node 20.19, or 22.12 or later, and this is Node ${process.versions.node}.`);
  if (fatal) process.exit(2);
}

/** Installs the locked dependencies unless they are there. No install script is needed, so none runs. */
export function install() {
  checkNode();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lockfileHash()) return;
  console.error('Installing dependencies…');
  npm(['ci', '--ignore-scripts', '--include=dev'], { cwd: root, stdio: ['ignore', 2, 2] });
  markInstalled();
}

/** Runs an Nx target in every package. */
export function runTarget(target, args = [], options = {}) {
  node([binOf('nx'), 'run-many', '--target', target, '--output-style', 'static', ...args], {
    cwd: root,
    ...options,
  });
}

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The packages by name, each with its folder and its manifest. */
export function packages() {
  const folders = readdirSync(join(root, 'packages')).map((name) => join(root, 'packages', name));
  const all = [...folders, join(root, 'paper-repro')].map((folder) => ({
    folder,
    manifest: readManifest(folder),
  }));
  return new Map(all.map((entry) => [entry.manifest.name, entry]));
}

/** Those that users can install. */
export const published = () => [...packages().values()].filter(({ manifest }) => !manifest.private);

/** A package, and all those of the workspace that it needs. */
export function withDependencies(name, all = packages()) {
  const { dependencies = {} } = all.get(name).manifest;
  const needed = Object.keys(dependencies).filter((dependency) => all.has(dependency));
  return [...new Set([all.get(name), ...needed.flatMap((dependency) => withDependencies(dependency, all))])];
}
