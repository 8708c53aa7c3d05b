import { expect, test } from 'vitest';
import { Lease, wasmModule } from '../src/internal.js';

/** A module that imports env.memory, and has nothing else. */
const IMPORTS_MEMORY = [
  0,
  0x61,
  0x73,
  0x6d,
  1,
  0,
  0,
  0,
  2,
  15,
  1,
  3,
  ...Buffer.from('env'),
  6,
  ...Buffer.from('memory'),
  2,
  0,
  1,
];
const instantiate = wasmModule(() => Uint8Array.from(IMPORTS_MEMORY));

test("a released memory goes to the next lease alone, cleared, and its old owner's exports are gone", () => {
  const [first, second] = [new Lease(), new Lease()];
  const old = first.during(instantiate);
  const { memory } = old;
  new Uint8Array(memory.buffer).fill(7);
  expect(second.during(instantiate).memory === memory).toBe(false);
  first.release();
  expect(old.memory).toBeUndefined();
  expect(instantiate().memory === memory).toBe(false);
  expect(second.during(instantiate).memory === memory).toBe(true);
  expect(new Uint8Array(memory.buffer).some(Boolean)).toBe(false);
  expect(second.during(instantiate).memory === memory).toBe(false);
});
