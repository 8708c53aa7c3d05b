/** Sends outputs to the notebook. */
import { tslabWriter } from '#platform';

/** One output in several forms, by MIME type. A front end shows the richest that it knows. */
export type Bundle = { 'text/plain': string } & Record<string, unknown>;

/** Marks an output that says how a run went, and is therefore not stored. */
export const PASSING = 'golomb-codes/passing';

export type Write = (content: object, update: boolean) => void;

/** Where the kernel keeps its `Write`, so that every copy of this package finds it. */
export const WRITER = Symbol.for('golomb-codes.display');

const writer = (): Write | null => (WRITER in globalThis ? Reflect.get(globalThis, WRITER) : tslabWriter());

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
  const transient = { display_id: crypto.getRandomValues(new Uint32Array(4)).join('-') };
  let shown = false;
  return (data) => {
    write?.({ data, metadata: { [PASSING]: true }, transient }, shown);
    shown = true;
  };
}
