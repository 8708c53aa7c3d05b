// Every sample in the docs is run. A block marked `sh slow` needs a cluster, a GPU or minutes, and is only parsed.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { Command } from 'commander';
import { parse } from 'shell-quote';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packages, readManifest, root } from '../scripts/workspace.js';
import { blocksOf, compileSamples, succeed } from './samples.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...[...packages().values()].map(({ folder }) => relative(root, join(folder, 'README.md'))),
];

// The samples are compiled inside the checkout, where they find the packages, and run outside it.
mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
const [compiled, scratch] = [join(root, 'node_modules/.cache/docs-'), join(tmpdir(), 'golomb docs ')].map(
  (prefix) => mkdtempSync(prefix),
);
afterAll(() => [compiled, scratch].forEach((folder) => rmSync(folder, { recursive: true })));

const samplesOf = (page) =>
  blocksOf(join(root, page), 'ts').map(({ text }, i) => [`${page.replace(/\W/g, '-')}-${i}`, text]);
beforeAll(() => compileSamples(compiled, Object.fromEntries(PAGES.flatMap(samplesOf))));

async function expectParsed([name, ...args]) {
  const command = new Command(name).exitOverride().option('--json');
  (await import(`../packages/cli/dist/commands/${name}.js`)).define(command);
  await command.action(() => {}).parseAsync(args, { from: 'user' });
}

/** .ci/run calls the npm scripts, and install.check.ts runs the installs. Here they only have to exist. */
function expectKnownNpmCommand([verb, ...args]) {
  expect(['run', 'test', 'install', 'pack']).toContain(verb);
  const folder = args.includes('-w') ? join(root, args[args.indexOf('-w') + 1]) : root;
  if (verb === 'run') expect(readManifest(folder).scripts).toHaveProperty([args[0]]);
}

describe.each(PAGES)('%s', (page) => {
  const cwd = mkdtempSync(join(scratch, 'page-'));
  const lines = blocksOf(join(root, page), 'sh').flatMap(({ text, slow }) =>
    text
      .replaceAll('\\\n', ' ')
      .split('\n')
      .map((line) => ({ slow, words: parse(line).filter((word) => typeof word === 'string') })),
  );

  for (const { slow, words } of lines.filter((line) => line.words.length > 0)) {
    const [program, ...args] = words[0] === 'npx' ? words.slice(1) : words;
    test(`${slow || program !== 'golomb' ? 'checks' : 'runs'} ${words.join(' ')}`, async () => {
      if (program === 'npm') expectKnownNpmCommand(args);
      else if (program !== 'golomb') expect(slow, 'only golomb and npm commands can be tested').toBe(true);
      else if (slow) await expectParsed(args);
      else await succeed(process.execPath, [join(root, 'bin/golomb.js'), ...args], { cwd });
    });
  }

  for (const [name] of samplesOf(page)) {
    test(`runs ${name}`, () => succeed(process.execPath, [join(compiled, `${name}.mjs`)], { cwd }));
  }

  test('links to files and headings that exist', () => {
    const anchorsOf = (file) =>
      readFileSync(file, 'utf8')
        .match(/(?<=^#+ ).*/gm)
        .map((heading) =>
          heading
            .toLowerCase()
            .replace(/[^\p{L}\d _-]/gu, '')
            .replaceAll(' ', '-'),
        );
    const broken = [
      ...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g),
    ].filter(([, path, anchor]) => {
      const file = path ? join(root, dirname(page), path) : join(root, page);
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the manual names every exported function and constant', () => {
  const read = (path) => readFileSync(join(root, path), 'utf8');
  const manual = PAGES.map(read).join();
  const names = readdirSync(join(root, 'api')).flatMap((report) =>
    read(`api/${report}`).match(/(?<=^export (function|const|class) )\w+/gm),
  );
  expect(names.filter((name) => !new RegExp(`\\b${name}\\b`).test(manual))).toEqual([]);
});
