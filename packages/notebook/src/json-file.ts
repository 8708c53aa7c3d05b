import { InputError } from '@golomb-codes/core';
import { readTextFile } from '@golomb-codes/core/node/internal';
import { z } from 'zod';

/** Reads a JSON file of this shape, or says that it is not `what`, and why. */
export function readJsonFile<T>(path: string, schema: z.ZodType<T>, what: string): T {
  const text = readTextFile(path);
  try {
    return schema.parse(JSON.parse(text));
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message;
    throw new InputError(`${path} is not ${what}: ${reason}`);
  }
}
