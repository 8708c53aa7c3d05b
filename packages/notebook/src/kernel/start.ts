/** The kernel's program: tslab, with one scope for all cells. Its argument is Jupyter's connection file. */
import { createChecker } from './checker.js';
import { createExecutor } from './executor.js';
import { interrupt } from './interrupts.js';
import { serve } from './server.js';
import { openSockets } from './sockets.js';

// What a cell prints must not depend on the terminal from which Jupyter was started.
delete process.env.FORCE_COLOR;
for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: false });
// The cell's own frame comes after those of the toolkit.
Error.stackTraceLimit = 50;
process.on('SIGINT', interrupt);

// The ports come first, since another program could take them while the compiler starts.
const sockets = await openSockets(process.argv[2]).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
const checker = createChecker();
const executor = createExecutor(checker);
process.on('uncaughtException', (error) => console.error('UncaughtException:', executor.explain(error)));
process.on('unhandledRejection', (error) => {
  if (Object(error).name !== 'AbortError')
    console.error('UnhandledPromiseRejection:', executor.explain(error));
});
serve(sockets, checker, executor);
