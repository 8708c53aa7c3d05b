// Follows a page of the manual from top to bottom, as a reader would. The words after a code block's language say how:
//
//   ts           is checked for its types, and run
//   file=NAME    is saved under that name
//   sh           is run by bash, and a `cd` holds for the later blocks
//   sh slurm     is run too, but needs a cluster, so slurm.check.ts follows such a page
//   sh clone     has commands of the repository itself, which .ci/run runs
//   sh installed has commands that install.check.ts runs
//   text output  has lines of what the block before it printed, in which … stands for any text
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { expect } from 'vitest';
import { packages, root } from '../scripts/workspace.js';
import { blocksOf, compileSamples, succeed } from './samples.js';
import { userEnvironment, WITHOUT_GL } from './toolchains.js';

export const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(root, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...[...packages().values()].map(({ folder }) => relative(root, join(folder, 'README.md'))),
];

/** The generated pages show signatures, which are no samples. */
export const samplesOf = (page) => (page.startsWith('docs/reference/') ? [] : blocksOf(join(root, page)));

export const needsSlurm = (page) => samplesOf(page).some(({ marks }) => marks.includes('slurm'));

/** An empty folder from which the packages and their commands are found, as they are inside a clone. */
export function readersFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'golomb docs '));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  mkdirSync(join(folder, 'work'));
  return { cwd: join(folder, 'work'), remove: () => rmSync(folder, { recursive: true }) };
}

const programName = (page, i) => `${page.replace(/\W/g, '-')}-${i}`;

/** Checks the types of these pages' programs, and compiles them into the folder. */
export function compilePrograms(folder, pages) {
  const programs = pages.flatMap((page) =>
    samplesOf(page).flatMap(({ language, text }, i) =>
      language === 'ts' ? [[programName(page, i), text]] : [],
    ),
  );
  return compileSamples(folder, Object.fromEntries(programs));
}

function expectPrinted(printed, shown) {
  const tidy = (text) =>
    text
      .split('\n')
      .map((line) => line.trim().replace(/\s+/g, ' '))
      .filter(Boolean);
  for (const line of tidy(shown)) {
    const pattern = line.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replaceAll('…', '.*');
    expect(tidy(printed)).toContainEqual(expect.stringMatching(new RegExp(`^${pattern}$`)));
  }
}

/** Runs a block, waits for what it has sent to the background, and returns its output and its last folder. */
async function runShell(text, cwd) {
  const script = `set -eo pipefail\n${text}\nfor job in $(jobs -p); do wait "$job"; done\nprintf '\\0%s' "$PWD"`;
  // npx must find each command here, and never fetch one.
  const env = {
    ...userEnvironment,
    ...WITHOUT_GL,
    SLURM_CONF: process.env.SLURM_CONF,
    npm_config_yes: 'false',
  };
  const [printed, folder] = (await succeed('bash', ['-c', script], { cwd, env })).split('\0');
  return { printed, cwd: folder };
}

/** Returns the folder in which the reader ends. `compiled` is where `compilePrograms` has written. */
export async function followPage(page, start, compiled) {
  let state = { cwd: start, printed: '' };
  for (const [i, { language, marks, text }] of samplesOf(page).entries()) {
    const { cwd, printed } = state;
    const file = marks.find((mark) => mark.startsWith('file='))?.slice('file='.length);
    if (file) writeFileSync(join(cwd, file), text);
    else if (marks.includes('output')) expectPrinted(printed, text);
    else if (marks.includes('clone')) expectRunByCi(text);
    else if (marks.includes('installed')) expectRunByInstallCheck(text);
    else if (language === 'sh') state = await runShell(text, cwd);
    else if (language === 'ts')
      await succeed(process.execPath, [join(compiled, `${programName(page, i)}.mjs`)], { cwd });
    else expect(language, 'a block of another language must be a file, so that it is used').toBe('text');
  }
  return state.cwd;
}

const linesOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.replace(/\s+#.*/, ''));

function expectRunByCi(text) {
  const steps = readFileSync(join(root, '.ci/run'), 'utf8').match(/(?<=^step ).*/gm);
  for (const line of linesOf(text)) expect(steps).toContain(line);
}

/** install.check.ts finds its lines by these texts. */
export const INSTALLED = { git: 'git+file:', tarballs: '/packed/', native: 'native/build.js' };

function expectRunByInstallCheck(text) {
  for (const line of linesOf(text))
    expect(Object.values(INSTALLED).filter((mark) => line.includes(mark))).toHaveLength(1);
}

/** The manual's one line of this kind. */
export function installedLine(mark) {
  const blocks = PAGES.flatMap(samplesOf).filter(({ marks }) => marks.includes('installed'));
  const lines = blocks.flatMap(({ text }) => linesOf(text)).filter((line) => line.includes(mark));
  expect(lines).toHaveLength(1);
  return lines[0];
}
