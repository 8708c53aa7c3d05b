// The native frame loop where this machine cannot run it itself. It needs g++, g++-aarch64-linux-gnu and qemu-user, on x86.
import { execFile, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parseCode } from '@golomb-codes/core';
import { instructionSets, simdKernel } from '@golomb-codes/decoder/internal';
import { expect, test } from 'vitest';
import { FLAGS } from '../../decoder/native/build.js';
import { frameStreams } from '../src/link/frames.js';
import { createExperiment } from '../src/runs/experiment.js';
import { scratch } from './helpers.js';
import { holdAgainstWasm } from './native-property.js';

test('the build has made the native back end', () => {
  expect(instructionSets().map(({ name }) => name)).toContain('AVX2');
});

test('every instruction set of this CPU equals wasm frame by frame', () => {
  const { corrected, lost } = holdAgainstWasm(instructionSets(), 400);
  expect(Math.min(corrected, lost)).toBeGreaterThan(2000);
});

test.each([
  {
    name: 'NEON under QEMU',
    width: 16,
    compiler: ['aarch64-linux-gnu-g++', '-static'],
    emulator: ['qemu-aarch64'],
  },
  {
    name: "AVX-512's width in AVX2 instructions",
    width: 64,
    compiler: ['g++', '-mavx2', '-O1', '-Wno-psabi'],
    emulator: [],
  },
])('$name equals wasm frame by frame', async ({ name, width, compiler: [compiler, ...flags], emulator }) => {
  const program = join(scratch(), 'frame-loop');
  const sources = ['../../decoder/native/frame-loop.cpp', 'native-driver.cpp'].map((file) =>
    join(import.meta.dirname, file),
  );
  await promisify(execFile)(compiler, [
    ...FLAGS,
    ...flags,
    `-DWIDTH=${width}`,
    '-DENTRY=frameLoop',
    ...sources,
    '-o',
    program,
  ]);
  const [command, ...args] = [...emulator, program];
  function run(memory) {
    const { status, stdout, error, signal } = spawnSync(command, args, {
      input: memory,
      maxBuffer: Infinity,
    });
    if (status === null) throw error ?? new Error(`${command} ended with ${signal}`);
    memory.set(stdout);
    return status;
  }
  const { corrected, lost } = holdAgainstWasm([{ name, width, run, padding: () => 0 }], 120);
  expect(Math.min(corrected, lost)).toBeGreaterThan(500);
});

/** Builds the module with a wrapper around g++, whose arguments are `line`. Gives its AVX2 loop, and what the build said. */
async function buildWith(line) {
  const folder = scratch();
  writeFileSync(join(folder, 'cxx'), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  const script = new URL('../../decoder/native/build.js', import.meta.url);
  const path = join(folder, 'built.node');
  const program = `import(${JSON.stringify(script)})
    .then(({ compileNative }) => compileNative(${JSON.stringify(path)}))
    .then((failure) => process.stderr.write(failure ?? ''))`;
  const { stderr } = await promisify(execFile)(process.execPath, ['-e', program], {
    env: { ...process.env, CXX: join(folder, 'cxx') },
  });
  if (!existsSync(path)) return { stderr };
  const module = { exports: {} };
  process.dlopen(module, path);
  return {
    stderr,
    set: { name: 'AVX2', width: 32, run: module.exports.avx2, padding: module.exports.padding },
  };
}

test('a compiler with fast-math on by default builds a module that equals wasm', async () => {
  const { set, stderr } = await buildWith('exec g++ -Ofast -ffast-math -mfma "$@"');
  expect(stderr).toBe('');
  expect(holdAgainstWasm([set], 120).lost).toBeGreaterThan(500);
});

test.each([
  ['compiles', 'exec g++ "$@" -ffast-math', /fast-math is on/],
  [
    'links',
    'case "$*" in *-shared*) set -- "$@" "$(g++ -print-file-name=crtfastmath.o)";; esac; exec g++ "$@" -O0',
    /linked with fast-math/,
  ],
])('one that %s with fast-math whatever it is told builds none', async (_, line, cause) => {
  const { set, stderr } = await buildWith(line);
  expect(set).toBeUndefined();
  expect(stderr).toMatch(cause);
});

test.each([
  ['fused multiply-adds', '-mfma -ffp-contract=fast'],
  ['reordered sums', '-fassociative-math -fno-signed-zeros -fno-trapping-math -U__ASSOCIATIVE_MATH__'],
])('a module with %s is caught on every link', async (_, flags) => {
  const { set } = await buildWith(`exec g++ "$@" -O2 ${flags}`);
  for (const name of ['lrc:0,1,4,6:13', 'qc:1,2,3:0,2,11,26,42,45:137']) {
    for (const link of [{}, { source: 'random' }, { channel: 'bsc' }, { modulation: '16qam' }]) {
      for (const rule of [{}, { maxLlr: 'none' }, { maxLlr: 8 }, { schedule: 'layered' }]) {
        const experiment = createExperiment(parseCode(name), { ...link, ...rule });
        const kernel = simdKernel(experiment.code.h, experiment.settings, set);
        expect(() => kernel.measure(frameStreams(experiment)(0, 0, 1))).toThrow('disagrees with wasm');
      }
    }
  }
});
