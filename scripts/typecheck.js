// Type-checks the package in the current folder. A bare `tsc` could be the older one that tslab brings.
import { binOf, node } from './workspace.js';

node([binOf('typescript', 'tsc'), '--noEmit']);
