// Usage: conformance.js FOLDER. Checks the toolkit against other people's matrices and curves in that folder.
import { resolve } from 'node:path';
import { node, root } from './workspace.js';

const [folder] = process.argv.slice(2);
const env = {
  ...process.env,
  GOLOMB_CONFORMANCE: folder ? resolve(process.env.INIT_CWD ?? '.', folder) : '',
};
node(['scripts/check.js', 'conformance'], { cwd: root, env });
