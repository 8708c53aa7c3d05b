// Usage: nx.js TARGET [NX OPTIONS]. Installs if needed, then runs the target in every package.
import { install, runTarget } from './workspace.js';

const [target, ...args] = process.argv.slice(2);
install();
runTarget(target, args);
