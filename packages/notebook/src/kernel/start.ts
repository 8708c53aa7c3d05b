/** The kernel's program. Its argument is Jupyter's connection file. Registered kernels name this very path. */
import { createExecutor } from './executor.js';
import { createChecker } from './language/checker.js';
import { startCellProcess } from './node/cell-process.js';
import { openSockets } from './node/sockets.js';
import { serve } from './server.js';

// An interrupt must not end the kernel while it starts.
process.on('SIGINT', () => {});
const sockets = await openSockets(process.argv[2]).catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
const checker = createChecker(process.cwd());
const executor = createExecutor(checker, startCellProcess);
process.on('SIGINT', executor.interrupt);
// The compiler's first answer takes a second or two, and JupyterLab waits only one for Tab.
checker.complete('x', 1);
serve(sockets, checker, executor);
