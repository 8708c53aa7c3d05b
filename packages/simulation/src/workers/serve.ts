/** A worker thread's side of the pool. It is given one job at a time, and answers each. */
import { Lease } from '@golomb-codes/core/internal';
import { KINDS, type Kind } from './jobs.js';
import type { Jobs } from './workers.js';

export interface JobRequest {
  /** Names the set-up, which is large and so is sent to a thread only with its first job. */
  id: number;
  prepare?: { kind: Kind; setup: unknown };
  job: string;
  input: unknown;
}

export type Request = JobRequest | { forget: number };

/** An error loses its class and its name on the way. */
export type Reply = { answer: unknown } | { error: Error; name: string };

interface Prepared {
  jobs: Promise<Jobs>;
  /** Owns the set-up's WebAssembly memories. */
  lease: Lease;
}

function prepareJobs({ kind, setup }: NonNullable<JobRequest['prepare']>): Prepared {
  const lease = new Lease();
  return { lease, jobs: KINDS[kind]().then((jobsOf) => lease.during(() => jobsOf(setup as never))) };
}

/** Returns the function that takes the pool's messages. */
export function serve(send: (reply: Reply) => void): (request: Request) => void {
  const prepared = new Map<number, Prepared>();
  let last = Promise.resolve();

  async function answer({ id, prepare, job, input }: JobRequest): Promise<void> {
    if (prepare) prepared.set(id, prepareJobs(prepare));
    try {
      const { lease, jobs: ready } = prepared.get(id)!;
      const jobs = await ready;
      send({ answer: await lease.during(() => jobs[job](input as never)) });
    } catch (error) {
      send({ error: error as Error, name: (error as Error).name });
    }
  }

  function forget(id: number): void {
    prepared.get(id)?.lease.release();
    prepared.delete(id);
  }

  // A set-up may be forgotten while its last job still runs, so messages are taken in turn.
  return (request) => {
    last = last.then(() => ('forget' in request ? forget(request.forget) : answer(request)));
  };
}
