// Usage: with-build.js PROGRAM [ARGUMENTS]. Installs and builds if needed, then runs a Node program.
import { spawn } from 'node:child_process';
import { install, runTarget } from './workspace.js';

install();
// The build writes to standard error, which leaves standard output to the program.
runTarget('build', [], { stdio: ['ignore', 2, 2] });

const child = spawn(process.execPath, process.argv.slice(2), { stdio: 'inherit' });
// Ctrl-C reaches the program from the terminal; this process only waits for it to finish.
process.on('SIGINT', () => {});
process.on('SIGTERM', () => child.kill('SIGTERM'));
child.on('exit', (status) => process.exit(status ?? 1));
