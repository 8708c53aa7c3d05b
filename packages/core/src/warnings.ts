/** What a caller should know about a value, but need not be stopped for. It goes into the value, and is printed once. */

/** A value that may come with warnings. */
export interface WithWarnings {
  /** What was ignored among the options, or is in doubt. It is absent if there is nothing. */
  warnings?: string[];
}

/** The warnings that this process has printed. */
export const printed = new Set<string>();

/** Prints a warning on standard error, the first time only. */
export function warnOnce(message: string): void {
  if (printed.has(message)) return;
  printed.add(message);
  console.warn(`golomb-codes: ${message}`);
}

/** The warnings of one call. It keeps each of them, also one that an earlier call has printed. */
export class Warnings {
  readonly list: string[] = [];

  add(message: string): void {
    if (!this.list.includes(message)) this.list.push(message);
    warnOnce(message);
  }

  /** The value with these warnings after its own. */
  on<Value extends object>(value: Value): Value & WithWarnings {
    if (this.list.length === 0) return value;
    const { warnings: own = [] } = value as WithWarnings;
    return { ...value, warnings: [...new Set([...own, ...this.list])] };
  }
}
