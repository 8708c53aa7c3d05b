/** The disk as the compiler has seen it. Asking again tells whether anything that mattered has changed. */
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';

const QUESTIONS = ['fileExists', 'directoryExists', 'getDirectories', 'readFile', 'realpath'] as const;
type Question = (typeof QUESTIONS)[number];

export interface Snapshot {
  /** TypeScript's access to files. It repeats its first answer to each question. */
  system: Required<Pick<TypeScript.System, Question>>;
  /** Whether it has looked for this file. */
  hasSeen(path: string): boolean;
  /** Whether the disk would now answer one of those questions differently. */
  isOutdated(): boolean;
  clear(): void;
}

/** An answer is a text, a truth value or a list of names. */
const isSame = (a: unknown, b: unknown): boolean =>
  a === b || (Array.isArray(a) && JSON.stringify(a) === JSON.stringify(b));

export function createSnapshot(): Snapshot {
  const answers = new Map<string, { question: Question; path: string; answer: unknown }>();
  const ask = (question: Question, path: string): unknown => ts.sys[question]!(path);

  const remembering = (question: Question) => (path: string) => {
    const key = `${question} ${path}`;
    if (!answers.has(key)) answers.set(key, { question, path, answer: ask(question, path) });
    return answers.get(key)!.answer;
  };

  return {
    system: Object.fromEntries(
      QUESTIONS.map((question) => [question, remembering(question)]),
    ) as Snapshot['system'],
    hasSeen: (path) => answers.has(`fileExists ${path}`),
    isOutdated: () =>
      [...answers.values()].some(({ question, path, answer }) => !isSame(ask(question, path), answer)),
    clear: () => answers.clear(),
  };
}
