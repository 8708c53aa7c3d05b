import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { refuseDashes } from './standard-streams.js';

interface Subcommand {
  summary: string;
  /** The arguments that may be "-". */
  streams?: string[];
  load(): Promise<{ define(command: Command): void }>;
}

/** Only the subcommand that was asked for is loaded, which keeps `golomb --help` quick. */
const SUBCOMMANDS: Record<string, Subcommand> = {
  reproduce: {
    summary: 'recompute both papers, or your own, and write a report',
    load: () => import('./commands/reproduce.js'),
  },
  init: {
    summary: 'start a project of your own, with a checked paper, the notebooks and the manual',
    load: () => import('./commands/init.js'),
  },
  simulate: { summary: 'measure frame and bit error rates', load: () => import('./commands/simulate.js') },
  threshold: {
    summary: 'find the Eb/N0 at which a code reaches a frame error rate',
    load: () => import('./commands/threshold.js'),
  },
  compare: {
    summary: 'one table over many codes: structure, thresholds and differences',
    load: () => import('./commands/compare.js'),
  },
  floor: {
    summary: 'estimate error rates too low to simulate',
    load: () => import('./commands/floor.js'),
  },
  limits: {
    summary: 'the Eb/N0 that the best code of a given size needs',
    load: () => import('./commands/limits.js'),
  },
  merge: { summary: 'pool result files', load: () => import('./commands/merge.js') },
  plot: { summary: 'draw error-rate curves, or a comparison', load: () => import('./commands/plot.js') },
  convert: { summary: 'write a code in another file format', load: () => import('./commands/convert.js') },
  encode: {
    summary: 'encode messages of your own',
    streams: ['in', 'out'],
    load: () => import('./commands/encode.js'),
  },
  decode: {
    summary: 'decode LLRs of your own',
    streams: ['in', 'out'],
    load: () => import('./commands/decode.js'),
  },
  analyze: {
    summary: 'size, rate, girth, cycles and weak spots of a code',
    load: () => import('./commands/analyze.js'),
  },
  ruler: {
    summary: 'optimal Golomb rulers, B_h sequences and modular rulers',
    load: () => import('./commands/ruler.js'),
  },
  durability: {
    summary: 'space, repair cost and annual loss of storage codes, beside Reed–Solomon',
    load: () => import('./commands/durability.js'),
  },
  place: {
    summary: 'which shard goes on which disk, to survive the most failures',
    load: () => import('./commands/place.js'),
  },
  shard: {
    summary: 'store a file as the shards of a locally repairable code',
    streams: ['file'],
    load: () => import('./commands/shard.js'),
  },
  repair: { summary: 'rebuild missing or corrupt shards', load: () => import('./commands/repair.js') },
  restore: {
    summary: 'get a file back from its shards',
    streams: ['paths'],
    load: () => import('./commands/restore.js'),
  },
  doctor: {
    summary: 'what this machine can run, and how to get the rest',
    load: () => import('./commands/doctor.js'),
  },
  design: {
    summary: 'search for a QC-LDPC code of a given size, shape or girth',
    load: () => import('./commands/design.js'),
  },
};

const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

/** What holds for every command. */
export const CONVENTIONS = [
  'With --json, standard output is one JSON value. Progress, warnings and errors go to standard error.',
  'The exit status is 0 when done, 1 when a check failed or data is lost, and 2 for bad usage or input.',
  'It is 130 after Ctrl-C and 143 after SIGTERM, and what was finished is kept.',
  'An error is one message, which has a stack trace if GOLOMB_DEBUG=1 is set.',
];

/** The program. A subcommand gets its arguments and options only if it is needed. */
export async function createProgram(isNeeded: (name: string) => boolean): Promise<Command> {
  const program = new Command('golomb')
    .description('Design, analyse and simulate short error-correcting codes.')
    .version(version)
    .exitOverride()
    .addHelpText('after', `\n${CONVENTIONS.join('\n')}`);
  for (const [name, { summary, streams, load }] of Object.entries(SUBCOMMANDS)) {
    const command = program.command(name).description(summary);
    if (!isNeeded(name)) continue;
    (await load()).define(command);
    command.option('--json', 'print one JSON value on standard output');
    command.hook('preAction', () => refuseDashes(command, streams));
  }
  return program;
}

async function run(args: string[]): Promise<void> {
  const program = await createProgram((name) => args.slice(0, 2).includes(name));
  await program.parseAsync(args, { from: 'user' });
}

/** Prints the error as one message, and returns the exit status. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  console.error(process.env.GOLOMB_DEBUG ? stack : `golomb: ${message}`);
  return name === 'InputError' ? 2 : name === 'AbortError' ? 130 : 1;
}

/** Runs one command line, and leaves its exit status in `process.exitCode`. */
export async function runCommand(args: string[]): Promise<void> {
  try {
    await run(args);
  } catch (error) {
    process.exitCode = report(error);
  }
}
