import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: [fileURLToPath(new URL('scripts/seed-property-tests.js', import.meta.url))],
    // The limit only ends a hung test. Speed is measured by `npm run bench`.
    testTimeout: 600_000,
    hookTimeout: 300_000,
  },
});
