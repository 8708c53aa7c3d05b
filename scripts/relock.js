// Updates the lockfile and node_modules after a package.json has changed.
import { markInstalled, npm, root } from './workspace.js';

npm(['install', '--ignore-scripts'], { cwd: root });
markInstalled();
