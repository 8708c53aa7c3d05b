// What the packages hold, and the two commands of a release.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { binOf, published, readManifest, root } from '../scripts/workspace.js';
import { copyOfCheckout, publish, startRegistry } from './registry.js';
import { succeed } from './samples.js';
import { userEnvironment } from './toolchains.js';

const scratch = mkdtempSync(join(tmpdir(), 'golomb release '));
beforeAll(() => succeed(process.execPath, ['scripts/pack.js', scratch], { cwd: root }), 600_000);
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(published().map(({ folder }) => [basename(folder), folder]))(
  '%s has its licence and metadata, and passes publint and attw',
  async (name, folder) => {
    const tarball = join(scratch, `${name}.tgz`);
    const licence = await succeed('tar', ['-xzOf', tarball, 'package/LICENSE']);
    expect(licence).toBe(readFileSync(join(root, 'LICENSE'), 'utf8'));
    const { version, license } = readManifest(root);
    expect(readManifest(folder)).toMatchObject({
      version,
      license,
      description: expect.any(String),
      author: expect.any(String),
      keywords: expect.arrayContaining(['coding-theory']),
      engines: { node: expect.stringContaining('20.19') },
      publishConfig: { access: 'public' },
    });
    await succeed(process.execPath, [join(root, 'node_modules/.bin/publint'), tarball, '--strict']);
    await succeed(process.execPath, [binOf('@arethetypeswrong/cli', 'attw'), tarball], { cwd: root });
  },
);

test('a version is given to everything and tagged, and is published with the modules of other systems', async ({
  onTestFinished,
}) => {
  const cwd = await copyOfCheckout(scratch);
  const env = { ...userEnvironment, npm_execpath: process.env.npm_execpath };
  const git = async (...args) => (await succeed('git', args, { cwd, env })).trim();
  const setVersion = (text) => succeed(process.execPath, ['scripts/version.js', text], { cwd, env });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  await git('init');
  await git('config', 'user.name', 'Test');
  await git('config', 'user.email', 'test@example.invalid');
  writeFileSync(join(cwd, '.git/info/exclude'), 'node_modules\n');
  writeFileSync(join(cwd, 'CHANGELOG.md'), '# Changelog\n\n## Next release\n');

  await expect(setVersion('soon')).rejects.toThrow(/Give a version/);
  await expect(setVersion('7.8.9')).rejects.toThrow(/Commit your changes first/);
  await git('add', '--all');
  await git('commit', '--message', 'Start');
  await expect(setVersion('7.8.9')).rejects.toThrow(/the remote `origin` must be/);
  await git('remote', 'add', 'origin', 'https://someone:secret@example.invalid/group/codes.git');
  const earlier = readManifest(root).version.replaceAll('.', '\\.');
  const statement = `(golomb-codes/[^"]*": "|^version: |'golomb-codes |^ +"version": ")${earlier}`;
  const statingEarlier = async () =>
    (await git('grep', '-lE', statement, '--', ':!*/fixtures/*', ':!package-lock.json')).split('\n');
  expect(await statingEarlier()).toEqual(expect.arrayContaining(['CITATION.cff', 'package.json']));
  await setVersion('7.8.9');
  expect([await git('describe'), await git('status', '--porcelain')]).toEqual(['v7.8.9', '']);
  // The extension of JupyterLite has a version of its own.
  expect(await statingEarlier()).toEqual(['packages/site/jupyterlite/extension.json']);
  expect(JSON.parse(read('package-lock.json')).packages['packages/core'].version).toBe('7.8.9');
  expect(read('CHANGELOG.md')).toContain('## 7.8.9');

  const registry = await startRegistry(scratch);
  onTestFinished(registry.close);
  const modules = join(scratch, 'modules');
  mkdirSync(modules);
  await expect(publish(cwd, registry.url, ['--modules', modules])).rejects.toThrow(
    /There is no native module/,
  );
  writeFileSync(join(modules, 'darwin-arm64.node'), 'a stand-in');
  await publish(cwd, registry.url, ['--modules', modules]);

  const manifestOf = async (name) => (await (await fetch(registry.url + name)).json()).versions?.['7.8.9'];
  for (const { manifest } of published())
    expect((await manifestOf(manifest.name)).repository.url).toBe(
      'git+https://example.invalid/group/codes.git',
    );
  for (const name of ['golomb-codes', '@golomb-codes/site']) expect(await manifestOf(name)).toBeUndefined();
  const { dist, dependencies } = await manifestOf('@golomb-codes/decoder');
  expect(dependencies['@golomb-codes/core']).toBe('7.8.9');
  writeFileSync(join(scratch, 'published.tgz'), await (await fetch(dist.tarball)).bytes());
  const files = await succeed('tar', ['-tzf', join(scratch, 'published.tgz')]);
  for (const name of [
    'dist/darwin-arm64.node',
    `dist/${process.platform}-${process.arch}.node`,
    'native/build.js',
  ])
    expect(files).toContain(name);
});
