/**
 * Instances of the WebAssembly kernels. Chromium gives a page 124 memories for all its threads together, and one that is
 * no longer used counts until its own thread collects garbage. So a worker uses its memories again, and any other thread
 * has its garbage collected now and then.
 */

/** Larger memories are not kept, since each must be cleared before its next use. */
const MAX_SPARE_BYTES = 2 ** 24;
const MAX_GARBAGE = 12;

const spare: WebAssembly.Memory[] = [];
let current: Lease | undefined;
let garbage = 0;

/** Owns the instances that are made during some work. */
export class Lease {
  private readonly held: { memory: WebAssembly.Memory; exports: Record<string, unknown> }[] = [];

  /** Only what the work does before it first awaits is covered. */
  during<T>(work: () => T): T {
    const outer = current;
    setCurrent(this);
    try {
      return work();
    } finally {
      setCurrent(outer);
    }
  }

  hold(memory: WebAssembly.Memory, exports: Record<string, unknown>): void {
    this.held.push({ memory, exports });
  }

  /** Its instances lose their exports, so that a later use fails, and cannot disturb the memory's next owner. */
  release(): void {
    for (const { memory, exports } of this.held.splice(0)) {
      for (const name of Object.keys(exports)) exports[name] = undefined;
      if (memory.buffer.byteLength <= MAX_SPARE_BYTES) spare.push(memory);
      else countGarbage();
    }
  }
}

function setCurrent(lease: Lease | undefined): void {
  current = lease;
}

/** V8 collects all garbage before it refuses an array, and a browser refuses one of this size. */
function countGarbage(): void {
  const isBrowser = 'document' in globalThis || 'WorkerGlobalScope' in globalThis;
  if (!isBrowser || ++garbage % MAX_GARBAGE !== 0) return;
  try {
    Reflect.construct(ArrayBuffer, [2 ** 34]);
  } catch {
    // That was the purpose.
  }
}

function clearedMemory(): WebAssembly.Memory {
  if (!current) countGarbage();
  const memory = current && spare.pop();
  if (memory) new Uint8Array(memory.buffer).fill(0);
  return memory ?? new WebAssembly.Memory({ initial: 1 });
}

/** Returns the function that makes an instance of a module, with a memory of zeros. The module is compiled once. */
export function wasmModule<Exports>(
  bytes: () => Uint8Array,
): (imports?: Record<string, Record<string, (...args: never[]) => unknown>>) => Exports {
  let compiled: WebAssembly.Module | undefined;
  return (imports) => {
    compiled ??= new WebAssembly.Module(bytes() as BufferSource);
    const memory = clearedMemory();
    const exports = {
      ...new WebAssembly.Instance(compiled, { ...imports, env: { memory } }).exports,
      memory,
    };
    current?.hold(memory, exports);
    return exports as Exports;
  };
}
