// Publishes the packages to a registry on loopback, and uses them from there in empty folders, as a user would. The git
// install takes what is committed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseCode } from '@golomb-codes/core';
import { simulate } from '@golomb-codes/simulation';
import { parse } from 'shell-quote';
import { createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchChromium } from '../scripts/browsers.js';
import { published, readManifest, root } from '../scripts/workspace.js';
import { manyDecoders, searches, simulations } from './page/simulations.js';
import { INSTALLED, installedLine } from './manual.js';
import { copyOfCheckout, publish, startRegistry } from './registry.js';
import { blocksOf, compileSamples, succeed } from './samples.js';
import { NEWEST, OLDEST, userEnvironment } from './toolchains.js';

const scratch = mkdtempSync(join(tmpdir(), 'golomb install '));
let registry;
beforeAll(async () => {
  await OLDEST.install();
  await NEWEST.install();
  registry = await startRegistry(scratch);
  await publish(await copyOfCheckout(scratch), registry.url);
}, 600_000);
afterAll(() => {
  registry?.close();
  rmSync(scratch, { recursive: true });
}, 600_000);

/** An empty folder in which one package of the toolkit has been installed by its name. */
const projectWith = (tools, name, ...more) =>
  tools.project(scratch, [`@golomb-codes/${name}`, ...more], { registry: registry.url });

/** The words of a line that the manual gives. */
const wordsOf = (mark) => parse(installedLine(mark));

function fingerprint(folder) {
  const entries = readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`);
  return createHash('sha256').update(entries.join('\n')).digest('hex');
}

/** What a folder takes on a disk with blocks of 4 KiB, where many small files cost more than their bytes. */
function bytesOnDisk(folder) {
  const sizes = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)).size);
  return sizes.reduce((sum, size) => sum + 4096 * Math.ceil(size / 4096), 0);
}

async function nativeIn(tools, folder) {
  const { checks } = JSON.parse(await tools.npx(folder, ['golomb', 'doctor', '--json']));
  return checks.find(({ name }) => name === 'native');
}

async function expectReproduction(tools, folder) {
  const before = fingerprint(join(folder, 'node_modules'));
  const output = await tools.npx(folder, [
    'golomb',
    'reproduce',
    '--only',
    'lrc-table-1,qc-figure-3',
    '--json',
  ]);
  expect(JSON.parse(output).claims.map(({ verdict }) => verdict)).toEqual(['reproduced', 'reproduced']);
  expect(existsSync(join(folder, 'report/figures/qc-figure-3.svg'))).toBe(true);
  await tools.npx(folder, ['golomb', 'init', 'mine']);
  expect(readdirSync(join(folder, 'mine/toolkit'))).toEqual(
    expect.arrayContaining(['cli.tgz', 'core.tgz', 'notebook.tgz', 'notebooks', 'docs']),
  );
  expect(fingerprint(join(folder, 'node_modules'))).toBe(before);
}

/** Makes each value once, by the first argument. */
function once(make) {
  const made = new Map();
  return (key, ...rest) => {
    if (!made.has(key)) made.set(key, make(key, ...rest));
    return made.get(key);
  };
}

/** The example of a package's README, checked against the installed types, which are the same on every Node. */
const compiledExample = once(async (name, folder) => {
  const [{ text }] = blocksOf(join(folder, 'node_modules/@golomb-codes', name, 'README.md'), 'ts');
  await compileSamples(folder, { example: text }, { typeRoots: [join(root, 'node_modules/@types')] });
  return readFileSync(join(folder, 'example.mjs'));
});

/** A project with test/page, which Vite has built. */
const pageProject = once(async (tools) => {
  const folder = await projectWith(tools, 'paper-repro', `vite@${readManifest(root).devDependencies.vite}`);
  cpSync(join(import.meta.dirname, 'page'), folder, { recursive: true });
  await tools.npx(folder, ['vite', 'build']);
  return folder;
});

/** Holds the page of test/page against Node. */
async function expectPageAsNode(server, onTestFinished) {
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  let workers = 0;
  page.on('worker', () => workers++);
  await page.goto(server.resolvedUrls.local[0]);
  expect(problems).toEqual([]);
  expect(JSON.parse(await page.textContent('output:not(:empty)'))).toEqual({
    girth: 8,
    k: 545,
    converged: true,
    wrongBits: 0,
  });
  expect((await page.locator('figure svg').boundingBox()).width).toBeGreaterThan(600);

  expect(await page.evaluate(() => globalThis.simulations())).toEqual(await simulations());
  expect(await page.evaluate(() => globalThis.searches())).toEqual(await searches());
  expect(await page.evaluate(() => globalThis.manyDecoders())).toEqual(await manyDecoders());
  expect(await page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  expect(workers).toBeGreaterThanOrEqual(2);
  expect(await page.evaluate(() => globalThis.refusals())).toEqual([
    expect.stringMatching(/^InputError: cannot use run.json: files need Node/),
    expect.stringMatching(/^InputError: Slurm needs Node/),
  ]);
  expect(problems).toEqual([]);
}

test.each([
  ['22.11.0', 'lab', /The notebooks .* 22.12 or later, and this is Node 22.11.0/],
  ['20.18.1', 'build', /The toolkit needs Node 20.19/],
])('Node %s is refused for `npm run %s` before anything is installed', (version, script, message) => {
  const folder = mkdtempSync(join(scratch, 'checkout-'));
  for (const name of ['scripts', 'package.json'])
    cpSync(join(root, name), join(folder, name), { recursive: true });
  const pretend = `data:text/javascript,Object.defineProperty(process.versions,'node',{value:'${version}'})`;
  const { status, stderr } = spawnSync(process.execPath, ['--import', pretend, 'scripts/with-build.js'], {
    cwd: folder,
    env: { ...userEnvironment, npm_lifecycle_event: script },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(folder).sort()).toEqual(['package.json', 'scripts']);
});

test.concurrent.each([
  [OLDEST.name, 'no compiler', OLDEST, { CXX: 'no-such-compiler' }],
  [NEWEST.name, 'a compiler', NEWEST, {}],
])("the README's git install works on %s and %s, which decides the back end", async (_, __, tools, env) => {
  const args = wordsOf(INSTALLED.git)
    .slice(2)
    .map((word) => word.replace(/^git\+.*/, `git+${pathToFileURL(root)}`));
  const folder = await tools.project(scratch, args, { env });
  const { available, detail } = await nativeIn(tools, folder);
  expect(available).toBe(!env.CXX);
  if (!available) {
    const advised = parse(detail.split('run: ')[1]);
    await expect(tools.run(folder, advised, env)).rejects.toThrow(/There is no C\+\+ compiler/);
  }
  await expectReproduction(tools, folder);
});

describe.concurrent.each([OLDEST, NEWEST])('from the registry, on $name,', (tools) => {
  test('the command reproduces a figure, and a project that it starts runs the notebooks', async () => {
    const folder = await projectWith(tools, 'cli');
    expect(await nativeIn(tools, folder)).toMatchObject({ available: true });
    await expectReproduction(tools, folder);
    const [{ text }] = blocksOf(join(folder, 'node_modules/@golomb-codes/cli/README.md'), 'sh');
    for (const line of text.match(/(?<=^npx ).*/gm)) await tools.npx(folder, line.split(' '));

    const cwd = join(mkdtempSync(join(scratch, 'class-')), 'mine');
    cpSync(join(folder, 'mine'), cwd, { recursive: true });
    await tools.run(cwd, ['npm', 'install']);
    await tools.npx(cwd, ['golomb-notebooks', 'run', '--write']);
    expect(readFileSync(join(cwd, 'notebooks/explore.ipynb'), 'utf8')).toContain(
      'qc:1,2,3:0,2,11,26,42,47:137',
    );
    // This one is held against its stored outputs.
    await tools.npx(cwd, ['golomb-notebooks', 'run', 'toolkit/notebooks/01-start.ipynb']);
  });

  test.each(
    published()
      .map(({ folder }) => basename(folder))
      .filter((name) => name !== 'cli'),
  )("%s installs alone, and its README's example has types and runs", async (name) => {
    const folder = await projectWith(tools, name);
    const installed = join(folder, 'node_modules/@golomb-codes', name);
    expect(existsSync(join(installed, 'LICENSE'))).toBe(true);
    const others = readdirSync(join(folder, 'node_modules')).filter((entry) => !/^[.@]/.test(entry));
    if (name === 'core') expect(others).toEqual(['adler-32', 'crc-32', 'fflate', 'leven', 'pure-rand']);
    if (name === 'analysis')
      expect(others.filter((entry) => /gpu|plotly|pdfkit|zod/.test(entry))).toEqual([]);

    writeFileSync(join(folder, 'example.mjs'), await compiledExample(name, folder));
    await tools.run(folder, ['node', 'example.mjs']);
  });

  test('Vite builds a page that decodes, draws, simulates, searches and checks claims as Node does', async ({
    onTestFinished,
  }) => {
    const server = await preview({
      root: await pageProject(tools),
      configFile: false,
      logLevel: 'error',
      preview: { host: '127.0.0.1', port: 0 },
    });
    await expectPageAsNode(server, onTestFinished);
  });
});

test.concurrent(
  "Vite's server for development, which bundles in another way, gives the same page",
  async ({ onTestFinished }) => {
    const server = await createServer({
      root: await pageProject(NEWEST),
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    await expectPageAsNode(await server.listen(), onTestFinished);
  },
);

test.concurrent(
  'from the tarballs, a researcher starts a paper, compares rulers, compiles it, and sees a claim fail',
  async () => {
    const packed = join(scratch, 'golomb-codes/packed');
    await succeed(process.execPath, ['scripts/pack.js', packed], { cwd: root });
    const two = await OLDEST.project(scratch, wordsOf(INSTALLED.tarballs).slice(2));
    await OLDEST.run(two, ['node', '--eval', "import('@golomb-codes/analysis')"]);
    const tools = await NEWEST.project(
      scratch,
      readdirSync(packed).map((name) => join(packed, name)),
    );
    const cwd = join(scratch, 'my paper');
    await NEWEST.npx(tools, ['golomb', 'init', cwd]);
    rmSync(tools, { recursive: true });
    const read = (name) => readFileSync(join(cwd, name), 'utf8');
    const replace = (name, from, to) => {
      expect(read(name)).toContain(from);
      writeFileSync(join(cwd, name), read(name).replace(from, to));
    };
    const workflow = [...read('.github/workflows/check.yml').matchAll(/run: npm (.*)/g)].map(([, line]) =>
      line.split(' '),
    );
    expect(workflow.map(([verb]) => verb)).toEqual(['install', 'test']);
    for (const args of workflow) await NEWEST.run(cwd, ['npm', ...args]);

    const inProject = (line) => NEWEST.npx(cwd, line.split(' '));
    const compiler = [
      join(root, 'node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'paper.ts',
    ];
    await succeed(process.execPath, compiler, { cwd });

    await inProject(
      'golomb compare qc:1,2,3:0,2,11,26,42,{44..47}:137 nr:411:822 --baseline peg:822:411:3 --fer 0.01 --errors 40 --out family.tex',
    );
    await inProject('golomb plot family.json --width column --x-label $g_6$ --math --out sweep.tex');
    replace(
      'paper.tex',
      String.raw`\end{document}`,
      String.raw`\input{family}\begin{figure}\input{sweep}\end{figure}\end{document}`,
    );
    await succeed('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'paper'], {
      cwd,
    });
    expect(read('paper.log')).not.toMatch(/Overfull|pgfplots Warning/);
    const text = (await succeed('pdftotext', ['-layout', 'paper.pdf', '-'], { cwd })).replace(/\s+/g, ' ');
    const { numbers } = JSON.parse(read('report/report.json')).claims[0];
    for (const shown of [numbers.gainOverGolomb, 'Frame error rate', 'qc:1,2,3:0,2,11,26,42,x:137'])
      expect(text).toContain(shown);
    for (const { code, ebn0 } of JSON.parse(read('family.json')).rows)
      expect(text).toMatch(new RegExp(`${code} [^(]* ${ebn0.toFixed(2)} \\(`));

    replace('codes.ts', '0-2-11-26-42-45', '0-2-4-26-42-45');
    const { status, stderr } = spawnSync('npm', ['test'], {
      cwd,
      env: NEWEST.env,
      encoding: 'utf8',
    });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/gain: The verdict is differs[^]*Girth: printed 8, computed 6/),
    ]);
    expect(JSON.parse(read('report/report.json')).claims[0].numbers.gainOverGolomb).not.toBe(
      numbers.gainOverGolomb,
    );
  },
);

test.concurrent(
  'where the native module does not load, a run takes wasm, and the line of the manual builds one',
  async () => {
    const folder = await projectWith(OLDEST, 'simulation', '--omit=optional');
    const module = `node_modules/@golomb-codes/decoder/dist/${process.platform}-${process.arch}.node`;
    writeFileSync(join(folder, module), 'built for another system');
    const program = `
    import { parseCode } from '@golomb-codes/core';
    import { simulate } from '@golomb-codes/simulation';
    const { backend, points } = await simulate(parseCode('nr:64:128'), { ebn0: 2, backend: process.argv[2] });
    console.log(backend, points[0].frames);`;
    writeFileSync(join(folder, 'run.js'), program);
    const [backend, frames] = (await OLDEST.run(folder, ['node', 'run.js'])).split(' ');
    expect(backend).toBe('wasm');
    await expect(OLDEST.run(folder, ['node', 'run.js', 'native'])).rejects.toThrow(
      /does not load.*native\/build.js/,
    );
    await OLDEST.run(folder, wordsOf(INSTALLED.native));
    expect(await OLDEST.run(folder, ['node', 'run.js'])).toBe(`native ${frames}`);
  },
);

test.concurrent('without optional packages, simulation takes at most 20 MB and runs on the CPU', async () => {
  const folder = await projectWith(OLDEST, 'simulation', '--omit=optional');
  expect(bytesOnDisk(join(folder, 'node_modules'))).toBeLessThanOrEqual(20e6);
  const licences = 'node_modules/@golomb-codes/core/dist/bundled/special-functions.licences.txt';
  expect(readFileSync(join(folder, licences), 'utf8')).toMatch(/math-base-special-erfcx[^]*Apache License/);

  const program = `
    import { parseCode } from '@golomb-codes/core';
    import { simulate } from '@golomb-codes/simulation';
    const { points } = await simulate(parseCode('nr:500:1000'), { ebn0: [1], errors: 50, threads: 2 });
    const [{ frames, frameErrors, ferLow, ferHigh }] = points;
    console.log(JSON.stringify({ frames, frameErrors, ferLow, ferHigh }));`;
  writeFileSync(join(folder, 'run.js'), program);
  const light = JSON.parse(await OLDEST.run(folder, ['node', 'run.js']));
  const { points } = await simulate(parseCode('nr:500:1000'), { ebn0: [1], errors: 50 });
  const [{ frames, frameErrors, ferLow, ferHigh }] = points;
  expect(light).toEqual({ frames, frameErrors, ferLow, ferHigh });
});
