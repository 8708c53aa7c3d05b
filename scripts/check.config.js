import { common } from '../vitest.config.ts';

export default {
  test: {
    ...common,
    include: ['packages/*/test/**/*.check.ts', 'paper-repro/test/*.check.ts', 'test/**/*.check.ts'],
    testTimeout: 1_200_000,
    maxConcurrency: 2,
    reporters: ['verbose'],
  },
};
