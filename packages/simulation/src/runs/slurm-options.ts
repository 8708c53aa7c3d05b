/** The ways in which a run can be asked to run on Slurm. */
import { InputError } from '@golomb-codes/core';
import { namedOptions, option, type Given, type Warnings } from '@golomb-codes/core/internal';
import { JOB_ARRAY, type SlurmOptions } from '../platform.js';

export const SLURM = {
  slurm: option
    .of<SlurmOptions | number>('integer')
    .about('runs as a Slurm job array of this many tasks, with `threads` CPUs each, or else one'),
  partition: option.of<string>('text').about("Slurm's partition"),
  time: option.of<string>('text').about("Slurm's time limit for a task"),
  account: option.of<string>('text').about("Slurm's account"),
  sbatch: option.of<readonly string[]>('repeated').about('any other option of sbatch, as --sbatch=--mem=2G'),
};

/** How a run goes to a cluster. */
export interface ClusterOptions extends Given<typeof SLURM> {}

/** Undefined for a run on this machine. */
export function slurmOptions(
  { slurm, partition, time, account, sbatch = [] }: ClusterOptions,
  warnings: Warnings,
): SlurmOptions | undefined {
  const named = Object.entries({ partition, time, account }).filter(([, value]) => value !== undefined);
  const options = [...named.map(([name, value]) => `--${name}=${value}`), ...sbatch];
  if (typeof slurm === 'number') return { tasks: slurm, sbatch: options };
  if (slurm) {
    const read = namedOptions('slurm', slurm, JOB_ARRAY, warnings);
    return { ...read, sbatch: [...(read.sbatch ?? []), ...options] };
  }
  if (options.length > 0)
    throw new InputError(`${options[0]} is an option for sbatch, and needs --slurm TASKS`);
  return undefined;
}

/** Refuses a run that tasks cannot do. */
export function requireSendable({ own }: { own?: object }, { backend }: { backend?: string }): void {
  if (backend === 'gpu') throw new InputError('Slurm runs use the back ends on the CPU, not gpu');
  if (own) throw new InputError('a function of your own cannot be sent to Slurm tasks');
}
