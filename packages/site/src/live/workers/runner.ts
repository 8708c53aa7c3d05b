/** The program of the worker that plays the turns of a race. */
import { expose } from 'comlink';
import type { Result, Turn } from '../race.js';
import { playTurn } from './turn.js';

const runner = {
  play: (turn: Turn): Promise<Result> => playTurn(turn, (counts) => postMessage({ counts })),
};

export type Runner = typeof runner;

expose(runner);
