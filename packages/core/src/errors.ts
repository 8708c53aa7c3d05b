/** Bad input from a user. Its message names the cause and is fit to print without a stack trace. */
export class InputError extends Error {
  /** Tells it from other errors, also after it has crossed from another thread. */
  override readonly name = 'InputError';
}

const shown = (value: unknown): string => (typeof value === 'number' ? String(value) : describe(value));

/** Returns `value` if it is a whole number from `min` to `max`, and throws an `InputError` otherwise. */
export function requireInteger(
  what: string,
  value: number,
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (Number.isSafeInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new InputError(`${what} must be a whole number ${range}, not ${shown(value)}`);
}

/** Returns `value` if it is a number that `holds`, as `range` says in words, and throws an `InputError` otherwise. */
export function requireNumber(
  what: string,
  value: unknown,
  range: string,
  holds: (x: number) => boolean,
): number {
  if (typeof value === 'number' && holds(value)) return value;
  throw new InputError(`${what} must be ${range}, not ${shown(value)}`);
}

/** Quotes a piece of user input for a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Returns `value` if it is one of the choices, and throws an `InputError` otherwise. */
export function requireChoice<T extends string>(what: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`${what} must be one of ${choices.join(', ')}, not ${JSON.stringify(value)}`);
}

/** Runs `read`, and puts a context such as a file's name before the message of any `InputError` it throws. */
export function withContext<T>(context: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${context}: ${error.message}`) : error;
  }
}

/** Names a wrong argument for a message, such as "an array of 7 entries" or "the number 1". */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the string ${quoted(value)}`;
  if (typeof value === 'number') return `the number ${value}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return `an array of ${(value as unknown[]).length} entries`;
  if ('then' in value) return 'a promise; put `await` before the call that gave it';
  const keys = Object.keys(value);
  return `an object { ${keys.slice(0, 6).join(', ')}${keys.length > 6 ? ', …' : ''} }`;
}

/** The value of some work, or the refusal that it met, such as for a limit on time or size. */
export function orRefusal<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
