/** The program of a worker that answers the page's questions. */
import { expose } from 'comlink';
import { questions } from './questions.js';

expose(questions);
