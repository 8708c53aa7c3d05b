// Usage: node build.js. Compiles this folder into ../dist/PLATFORM-ARCH.node, which needs a C++ compiler and nothing else.
// The workspace's build calls it, and so does a user whose system has no module in the package. No install runs it.
// With --compiler it only names the compiler, so that Nx builds again when that changes.
import { execFile, spawnSync } from 'node:child_process';
import { constants, copyFileSync, mkdtempSync, realpathSync, renameSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const MODULE = join(import.meta.dirname, '..', 'dist', `${process.platform}-${process.arch}.node`);

const SETS = {
  x64: {
    avx2: ['-DWIDTH=32', '-mavx2', '-mtune=skylake'],
    avx512: ['-DWIDTH=64', '-mavx512bw', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512'],
  },
  arm64: { neon: ['-DWIDTH=16'] },
};

/**
 * Fast-math, which is the default of Intel's icpx, and a fused multiply-add would round differently from WebAssembly.
 * -fno-fast-math resets the flags that follow it here, so it comes first.
 */
export const FLAGS = [
  ...['-fno-fast-math', '-fno-unsafe-math-optimizations', '-ffp-contract=off', '-fno-math-errno'],
  ...['-std=c++17', '-O3', '-fno-strict-aliasing', '-fwrapv'],
  ...['-fno-exceptions', '-fno-rtti', '-fPIC', '-fvisibility=hidden'],
];

/** The program that CXX names, or else the first of the usual ones that answers, with its version. */
function findCompiler() {
  // Without the developer tools, the compiler of macOS is a stub that opens a dialog.
  if (process.platform === 'darwin' && !process.env.CXX && spawnSync('xcode-select', ['-p']).status !== 0)
    return undefined;
  for (const program of process.env.CXX ? [process.env.CXX] : ['c++', 'g++', 'clang++']) {
    const { status, stdout } = spawnSync(program, ['--version'], { encoding: 'utf8' });
    if (status === 0)
      return { program, version: stdout.split('\n')[0], isGcc: stdout.includes('Free Software') };
  }
}

/** Linked with fast-math, a module makes its whole process flush tiny numbers to zero, so that wasm would err with it. */
const TRY_TO_LOAD = `try {
  process.dlopen({ exports: {} }, process.argv[1]);
  if (Number(process.argv[2]) / 2 === 0) throw new Error('it was linked with fast-math');
} catch ({ message }) {
  console.error('error: ' + message);
  process.exit(1);
}`;

async function compile(compiler, folder) {
  // On x86, GCC interleaves independent steps only when asked. That gains a sixth on min-sum.
  const scheduling = compiler.isGcc ? ['-fschedule-insns', '-fsched-pressure'] : [];
  const run = (...args) => promisify(execFile)(compiler.program, [...FLAGS, ...scheduling, ...args]);
  const source = (name) => join(import.meta.dirname, `${name}.cpp`);
  const object = (name) => join(folder, `${name}.o`);
  const sets = Object.entries(SETS[process.arch]);
  const module = join(folder, 'module.node');
  await Promise.all(
    sets.map(([name, flags]) =>
      run(...flags, `-DENTRY=${name}`, '-c', source('frame-loop'), '-o', object(name)),
    ),
  );
  await run(
    ...['-shared', ...(process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [])],
    ...['-I', createRequire(import.meta.url)('node-api-headers').include_dir, source('addon')],
    ...sets.map(([name]) => object(name)),
    // Intel's own libraries would be found only while its environment is set up.
    ...(compiler.version.includes('Intel') ? ['-static-intel'] : []),
    ...['-o', module],
  );
  return module;
}

/** Puts the module in place if it loads. A running simulation keeps the one that it has, since the name is replaced whole. */
async function install(module, destination) {
  const draft = `${destination}.${process.pid}.partial`;
  try {
    copyFileSync(module, draft, constants.COPYFILE_EXCL);
    await promisify(execFile)(process.execPath, ['-e', TRY_TO_LOAD, draft, '1e-310']);
    renameSync(draft, destination);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Returns why the module could not be built, or nothing if it was. An earlier module outlasts a failure. */
export async function compileNative(destination = MODULE) {
  if (process.platform === 'win32' || !SETS[process.arch])
    return `The native back end needs Linux or macOS on x64 or arm64, and this is ${process.platform} on ${process.arch}.`;
  const compiler = findCompiler();
  if (!compiler)
    return 'There is no C++ compiler for the native back end. Install g++ 9 or clang++ 10 or later, or name one in CXX.';
  const folder = mkdtempSync(join(tmpdir(), 'golomb-native-'));
  try {
    await install(await compile(compiler, folder), destination);
  } catch (error) {
    const cause = error.stderr?.split('\n').find((line) => line.includes('error')) ?? error.message;
    return `${compiler.version} could not build the native back end:\n${cause}`;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] && realpathSync(process.argv[1]) === import.meta.filename) {
  if (process.argv.includes('--compiler')) console.log(findCompiler()?.version ?? 'none');
  else {
    const failure = await compileNative();
    if (failure) console.error(failure);
    else console.log(`Built ${MODULE}.`);
    process.exitCode = failure ? 1 : 0;
  }
}
