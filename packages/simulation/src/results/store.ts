/** Stored runs: versioned JSON with one line for each point, which one writer at a time may add to. */
import { parseJsonFile, type FileKind } from '@golomb-codes/core/internal';
import { platform } from '#platform';

const { files } = platform;

/** Checks a file, or the text that it has. */
export const readJsonFile = <T>(
  path: string,
  kind: FileKind<T>,
  text = files.read(path),
): ReturnType<typeof parseJsonFile<T>> => parseJsonFile(path, text, kind);

const LONG_LISTS = ['points', 'rows', 'searches'];

/** The text of a stored run. */
export function runToJson(run: object): string {
  const entries = Object.entries(run).filter(([, value]) => value !== undefined);
  const fields = entries
    .filter(([key]) => !LONG_LISTS.includes(key))
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  const lists = entries
    .filter(([key]) => LONG_LISTS.includes(key))
    .map(
      ([key, list]: [string, object[]]) =>
        `  "${key}": [${list.map((item) => `\n    ${JSON.stringify(item)}`).join(',')}\n  ]`,
    );
  return `{\n${[...fields, ...lists].join(',\n')}\n}\n`;
}

/** Writes the file atomically. */
export function writeJsonFile(path: string, run: object): void {
  files.write(path, runToJson(run));
}

export interface Store<T> {
  /** What the file held when it was opened. */
  earlier?: T;
  save(run: T): void;
}

/** Does work that alone may write this file. With no path, nothing is read or saved. */
export async function withStore<T extends object, Outcome>(
  path: string | undefined,
  read: (path: string) => T,
  work: (store: Store<T>) => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  if (path === undefined) return work({ save() {} });
  const lock = await files.lock(path);
  try {
    return await work({
      earlier: files.exists(path) ? read(path) : undefined,
      save(run) {
        lock.check();
        writeJsonFile(path, run);
      },
    });
  } finally {
    lock.release();
  }
}
