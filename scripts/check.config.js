import { BaseSequencer } from 'vitest/node';
import { common } from '../vitest.config.ts';

/** These take many minutes. Started late, they would run on alone while the other cores idle. */
const LONGEST = ['site/test/notebooks.check.ts', 'test/install.check.ts', 'simulation/test/floor.check.ts'];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => LONGEST.some((name) => moduleId.endsWith(name));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default {
  test: {
    ...common,
    include: ['packages/*/test/**/*.check.ts', 'paper-repro/test/*.check.ts', 'test/**/*.check.ts'],
    testTimeout: 1_200_000,
    maxConcurrency: 2,
    sequence: { sequencer: LongestFirst },
    reporters: ['verbose'],
  },
};
