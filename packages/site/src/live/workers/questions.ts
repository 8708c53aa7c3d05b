/** What the page can ask. Requests and answers are plain data, and a figure is its SVG. */
import { curves, curvesFile } from './curves.js';
import { frame } from './frame.js';
import { repair } from './repair.js';
import { cycles, ruler, structure } from './structure.js';

export const questions = { ruler, structure, cycles, frame, repair, curves, curvesFile };

export type Questions = typeof questions;
