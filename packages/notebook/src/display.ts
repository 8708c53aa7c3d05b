/** Sends outputs to the notebook. */
import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';

/** One output in several forms, by MIME type. A front end shows the richest that it knows. */
export type Bundle = { 'text/plain': string } & Record<string, unknown>;

/** Marks an output that says how a run went, and is therefore not stored. */
export const PASSING = 'golomb-codes/passing';

export type Write = (content: object, update: boolean) => void;

/** Where the kernel keeps its `Write`, so that every copy of this package finds it. */
export const WRITER = Symbol.for('golomb-codes.display');

/** The kernel that `tslab install` sets up has such a function too, beneath its `display`. */
function writer(): Write | null {
  if (WRITER in globalThis) return Reflect.get(globalThis, WRITER);
  const require = createRequire(import.meta.url);
  return require.cache[require.resolve('tslab/dist/jupyter.js')]?.exports.lastWriteDisplayData ?? null;
}

export const inNotebook = (): boolean => writer() !== null;

/** Outside a notebook the plain text is printed. */
export function display(data: Bundle): void {
  const write = writer();
  if (write) write({ data, metadata: {}, transient: {} }, false);
  else console.log(data['text/plain']);
}

/** Returns a function that shows one output, and replaces it on each further call. */
export function passingDisplay(): (data: Bundle) => void {
  const write = writer();
  const transient = { display_id: randomUUID() };
  let shown = false;
  return (data) => {
    write?.({ data, metadata: { [PASSING]: true }, transient }, shown);
    shown = true;
  };
}
