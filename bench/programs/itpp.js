// IT++ 4.3.1, from Debian's libitpp-dev, with g++.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { dimension, range } from '@golomb-codes/core';
import { saveCode } from '@golomb-codes/core/node';
import { output } from './tools.js';

/** IT++ is a library without threads, so a small driver runs as one process for each core. */
export const itpp = {
  name: 'IT++',
  missing(folder) {
    const source = fileURLToPath(new URL('itpp.cpp', import.meta.url));
    const { status } = spawnSync('g++', [
      '-O3',
      '-march=native',
      source,
      '-o',
      join(folder, 'itpp'),
      '-litpp',
    ]);
    return status === 0 ? null : 'install the Debian packages g++ and libitpp-dev';
  },
  async run({ code, ebn0, iterations, seconds, threads, seed, folder }) {
    const file = join(folder, 'itpp.alist');
    saveCode(file, code);
    const args = [file, dimension(code.h), code.transmitted[0], ebn0, iterations, seconds];
    const lines = await Promise.all(
      range(0, threads).map((i) => output(join(folder, 'itpp'), [...args, seed + i])),
    );
    const total = (term) => lines.reduce((sum, line) => sum + term(line.split(' ').map(Number)), 0);
    return {
      frames: total(([frames]) => frames),
      frameErrors: total(([, errors]) => errors),
      framesPerSecond: total(([frames, , time]) => frames / time),
    };
  },
};
