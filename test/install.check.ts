// Installs the root and each package outside the checkout, as a user would. The git install takes what is committed.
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
import { build, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../scripts/browsers.js';
import { published, root, withDependencies } from '../scripts/workspace.js';
import { manyDecoders, searches, simulations } from './page/simulations.js';
import { blocksOf, compileSamples, succeed } from './samples.js';

const scratch = mkdtempSync(join(tmpdir(), 'golomb install '));
afterAll(() => rmSync(scratch, { recursive: true }));

// Without Node's headers the optional `gl` fails to build at once, which an install has to survive.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(config_local_prefix|package_|command|lifecycle)/.test(name),
    ),
  ),
  ...{
    npm_config_build_from_source: 'gl',
    npm_config_nodedir: scratch,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  },
};
// Only the install from git builds, and it must do so without a compiler. The tarballs carry this checkout's native module.
env.CXX = 'no-such-compiler';
const npm = (cwd, ...args) =>
  succeed(process.execPath, [process.env.npm_execpath, ...args], {
    cwd,
    env: cwd === root ? { ...env, CXX: process.env.CXX } : env,
  });

async function installInEmptyFolder(...specs) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await npm(folder, 'install', ...specs);
  return folder;
}

const tarballsFor = (name) =>
  withDependencies(`@golomb-codes/${name}`).map(({ folder }) => join(scratch, `${basename(folder)}.tgz`));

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

// Packing builds in the checkout, so it ends before the installs, which run side by side.
let rootTarball;
beforeAll(async () => {
  await succeed(process.execPath, ['scripts/pack.js', scratch], { cwd: root });
  const output = await npm(root, 'pack', '--silent', '--pack-destination', scratch);
  rootTarball = join(scratch, output.trim().split('\n').at(-1));
});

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
    env: { ...env, npm_lifecycle_event: script },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(readdirSync(folder).sort()).toEqual(['package.json', 'scripts']);
});

test.concurrent.each([
  ['npm pack', () => rootTarball, true],
  ['a git URL', () => `git+${pathToFileURL(root)}`, false],
])('the root installs from %s, and reproduces a table and a simulated figure', async (_, spec, native) => {
  const folder = await installInEmptyFolder(spec());
  const before = fingerprint(join(folder, 'node_modules'));
  const { claims } = JSON.parse(
    await npm(
      folder,
      'exec',
      '--no',
      '--',
      'golomb',
      'reproduce',
      '--only',
      'lrc-table-1,qc-figure-3',
      '--json',
    ),
  );
  expect(claims.map(({ verdict }) => verdict)).toEqual(['reproduced', 'reproduced']);
  const { checks } = JSON.parse(await npm(folder, 'exec', '--no', '--', 'golomb', 'doctor', '--json'));
  expect(checks[0]).toMatchObject({ name: 'native', available: native });
  expect(existsSync(join(folder, 'report/figures/qc-figure-3.svg'))).toBe(true);
  await npm(folder, 'exec', '--no', '--', 'golomb', 'init', 'mine');
  expect(readdirSync(join(folder, 'mine/toolkit'))).toEqual(
    expect.arrayContaining(['claims.tgz', 'cli.tgz', 'core.tgz']),
  );
  expect(fingerprint(join(folder, 'node_modules'))).toBe(before);
});

test.concurrent(
  'from the packed packages, a researcher starts a paper, compares rulers, compiles it, and sees a claim fail',
  async () => {
    const tools = await installInEmptyFolder(
      ...published().map(({ folder }) => join(scratch, `${basename(folder)}.tgz`)),
    );
    const cwd = join(scratch, 'my paper');
    await npm(tools, 'exec', '--no', '--', 'golomb', 'init', cwd);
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
    for (const args of workflow) await npm(cwd, ...args);

    const inProject = (line) => npm(cwd, 'exec', '--no', '--', ...line.split(' '));
    await inProject('golomb-notebooks run --write');
    expect(read('notebooks/explore.ipynb')).toContain('qc:1,2,3:0,2,11,26,42,47:137');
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
    const { status, stderr } = spawnSync(process.execPath, [process.env.npm_execpath, 'test'], {
      cwd,
      env,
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

test.concurrent.each(published().map(({ folder }) => basename(folder)))(
  "%s installs alone and runs its README's example",
  async (name) => {
    const folder = await installInEmptyFolder(...tarballsFor(name));
    const installed = join(folder, 'node_modules/@golomb-codes', name);
    expect(existsSync(join(installed, 'LICENSE'))).toBe(true);
    const others = readdirSync(join(folder, 'node_modules')).filter((entry) => !/^[.@]/.test(entry));
    if (name === 'core') expect(others).toEqual(['adler-32', 'crc-32', 'fflate', 'leven', 'pure-rand']);
    if (name === 'analysis')
      expect(others.filter((entry) => /gpu|plotly|pdfkit|zod/.test(entry))).toEqual([]);

    if (name === 'cli') {
      const lines = blocksOf(join(installed, 'README.md'), 'sh')[0].text.trim().split('\n');
      for (const line of lines) await npm(folder, 'exec', '--no', '--', ...line.split(' ').slice(1));
    } else {
      const [{ text }] = blocksOf(join(installed, 'README.md'), 'ts');
      await compileSamples(folder, { example: text }, { typeRoots: [join(root, 'node_modules/@types')] });
      await succeed(process.execPath, ['example.mjs'], { cwd: folder });
    }
  },
);

test.concurrent('without optional packages, simulation takes at most 20 MB and runs on the CPU', async () => {
  const folder = await installInEmptyFolder('--omit=optional', ...tarballsFor('simulation'));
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
  const light = JSON.parse(await succeed(process.execPath, ['run.js'], { cwd: folder }));
  const { points } = await simulate(parseCode('nr:500:1000'), { ebn0: [1], errors: 50 });
  const [{ frames, frameErrors, ferLow, ferHigh }] = points;
  expect(light).toEqual({ frames, frameErrors, ferLow, ferHigh });
});

/** Vite's two servers, with no configuration. That for development bundles the packages in another way. */
const SERVERS = {
  async built(config) {
    await build(config);
    return preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  },
  developed: async (config) =>
    (await createServer({ ...config, server: { host: '127.0.0.1', port: 0 } })).listen(),
};

test.concurrent.for(Object.keys(SERVERS))(
  'a page that is %s with Vite decodes, draws, simulates, searches and checks claims in Chromium as Node does',
  async (kind, { onTestFinished }) => {
    const folder = await installInEmptyFolder(...tarballsFor('paper-repro'));
    cpSync(join(import.meta.dirname, 'page'), folder, { recursive: true });
    const server = await SERVERS[kind]({ root: folder, configFile: false, logLevel: 'error' });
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
  },
);
