/**
 * Every kind of work that a thread can do. A kind is a function that takes a set-up, such as a code and its decoder's
 * settings, and returns its jobs by name. Set-ups, inputs and answers are plain data. A thread loads only what it uses.
 */
export const KINDS = {
  frames: async () => (await import('../runs/batch.js')).frameJobs,
  floor: async () => (await import('../runs/floor/jobs.js')).floorJobs,
  ranking: async () => (await import('../runs/floor/ranking.js')).rankingJobs,
  structure: async () => (await import('../runs/compare/structure.js')).structureJobs,
};

export type Kind = keyof typeof KINDS;
type Prepare<K extends Kind> = Awaited<ReturnType<(typeof KINDS)[K]>>;
export type SetupOf<K extends Kind> = Parameters<Prepare<K>>[0];
export type JobsOf<K extends Kind> = ReturnType<Prepare<K>>;
