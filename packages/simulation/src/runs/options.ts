/** The options of a run. They may hold the `settings` and the `stop` of an earlier result, or all of its fields. */
import { codeRate, InputError, type Code } from '@golomb-codes/core';
import {
  describe,
  namedOptions,
  typedElsewhere,
  Warnings,
  type OptionTable,
} from '@golomb-codes/core/internal';
import type { Backend } from '@golomb-codes/decoder';
import { BACKENDS, limitOn, settingsOf, TANH_LIMITS } from '@golomb-codes/decoder/internal';
import { SETTINGS } from '../link/settings.js';
import { STOP } from '../results/tally.js';
import type { ExperimentOptions } from './experiment.js';

/** The fields of a result that say what came of a run, and not what was asked for. */
const OUTCOMES = [
  'format',
  'version',
  'software',
  'code',
  'device',
  'arithmetic',
  'noise',
  'complete',
  'points',
  'warnings',
  'sets',
  'crossCheck',
];

type Options = ExperimentOptions & { backend?: string; probability?: unknown; stop?: unknown };

/** What `settings` or `stop` holds. A merge has null for its stop rule. */
function readGroup(
  caller: string,
  name: string,
  group: unknown,
  table: OptionTable,
  warnings: Warnings,
): object {
  if (group === undefined || group === null) return {};
  if (typeof group === 'object' && !Array.isArray(group))
    return namedOptions(`the "${name}" of ${caller}`, group, table, warnings);
  warnings.add(
    `${caller} takes "${name}" as an object, such as { ${Object.keys(table)[0]}: … }, and ignores ${describe(group)}.`,
  );
  return {};
}

/** The limits in `stop` that this function has. Only `simulate` can do without any one of them, which null asks for. */
function readStop(caller: string, stop: unknown, further: OptionTable, warnings: Warnings): object {
  const limits = readGroup(caller, 'stop', stop, STOP, warnings);
  if (Object.keys(STOP).every((key) => key in further)) return limits;
  const given = Object.entries(limits).filter(([, value]) => value !== null);
  for (const [key] of given) {
    if (!(key in further)) warnings.add(`${caller} has no option "stop.${key}", and ignores it.`);
  }
  return Object.fromEntries(given.filter(([key]) => key in further));
}

/**
 * A result has `maxLlr` as a report of the limit that its run had, so a spread one brings it along unasked. This gives
 * the option that was meant, and warns where the report cannot be told from a request.
 */
function limitBesideResult(
  caller: string,
  options: Options,
  settings: Options,
  warnings: Warnings,
): Options['maxLlr'] {
  const { maxLlr } = options;
  const backend = BACKENDS.includes(options.backend as Backend) ? (options.backend as Backend) : 'wasm';
  const limitOf = (some: Options): number | 'none' => limitOn(backend, some as ReturnType<typeof settingsOf>);
  const isReport = maxLlr === limitOf(settings);
  if (isReport && options.bits !== undefined) return undefined;
  const implied = limitOf({ ...options, maxLlr: settings.maxLlr });
  if (maxLlr === implied) return settings.maxLlr;
  if (isReport || settings.maxLlr !== undefined || Object.values(TANH_LIMITS).some((x) => x === maxLlr)) {
    warnings.add(
      `${caller} uses maxLlr ${maxLlr}, which may have come with a spread result, where the other settings give ` +
        `${implied}. Pass { settings: earlier.settings } in place of the whole result to leave no doubt.`,
    );
  }
  return maxLlr;
}

/** Whether a rate is the code's own, or was chosen for a code of this very size. */
function suits(
  rate: number,
  code: Code,
  earlier?: { n?: number; checks?: number; transmitted?: number },
): boolean {
  const { h, transmitted } = code;
  if (earlier?.n === h.columns && earlier.checks === h.rows && earlier.transmitted === transmitted.length)
    return true;
  try {
    return rate === codeRate(code);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The options of a function that takes the settings of a simulation and those of a further table. A key at the top
 * level prevails over the same key in `settings` or `stop`. Without the `code`, any rate in `settings` is in doubt.
 */
export function readRunOptions<T extends object>(
  caller: string,
  given: T | undefined,
  further: OptionTable,
  code?: Code,
): { options: T; warnings: Warnings } {
  const warnings = new Warnings();
  const isSpread = 'arithmetic' in Object(given);
  const table = { ...further, ...SETTINGS, ...typedElsewhere('settings', 'stop') };
  const named = namedOptions<Options>(caller, given, table, warnings, isSpread ? OUTCOMES : []);
  const { settings: nested, stop, ...top } = named;
  const settings: Options = readGroup(caller, 'settings', nested, SETTINGS, warnings);
  const options: Options = { ...settings, ...readStop(caller, stop, further, warnings), ...top };

  if (isSpread && nested && top.maxLlr !== undefined)
    options.maxLlr = limitBesideResult(caller, options, settings, warnings);
  if (top.rate === undefined && settings.rate !== undefined) {
    // A channel that takes a probability has no use for a rate.
    if (options.probability !== undefined) delete options.rate;
    else if (!code || !suits(settings.rate, code, Object(given).code)) {
      warnings.add(
        `${caller} converts Eb/N0 with the rate ${settings.rate} from "settings", and not with the code's own. ` +
          'Give "rate" to confirm or to change that.',
      );
    }
  }
  if (options.seed === null)
    warnings.add(`${caller} uses seed 1, since a merge of several seeds names none.`);
  if (
    options.level !== undefined &&
    (options.level !== 'probability' || typeof options.channel !== 'function')
  )
    warnings.add(
      `${caller} ignores "level", which can only say that a channel of your own takes a 'probability'.`,
    );
  settingsOf(options, warnings);
  return { options: options as T, warnings };
}
