import { InputError } from '@golomb-codes/core';
import { describe, readOptions } from '@golomb-codes/core/internal';
import { fileName, pathOfUrl, readTextFile } from '@golomb-codes/core/files/internal';
import { refuse } from '../figure.js';
import { CURVE_FILE, parseCurves, type CurveFile, type CurveFileOptions } from '../reader/index.js';

/** `parseCurves` for a file. Its name labels a curve that has no other, and begins each warning and error. */
export function loadCurves(file: string | URL, options?: CurveFileOptions): CurveFile {
  const path = file instanceof URL ? pathOfUrl(file) : file;
  if (typeof path !== 'string') refuse(`loadCurves takes the name of a file, not ${describe(path)}`);
  const { options: read, warnings } = readOptions('loadCurves', options, CURVE_FILE);
  const text = readTextFile(path);
  try {
    const found = parseCurves(text, { label: fileName(path).replace(/(?<=.)\.[^.]*$/, ''), ...read });
    return warnings.on({ ...found, warnings: found.warnings.map((warning) => `${path}: ${warning}`) });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}
