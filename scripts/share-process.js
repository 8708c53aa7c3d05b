// Runs before each test file that shares its process with others, so that none of them sees what another has done.
import { afterAll, vi } from 'vitest';
import { printed } from '../packages/core/dist/warnings.js';

// A test may count warnings, and a process prints each only once.
printed.clear();

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});
