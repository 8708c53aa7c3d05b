/** The parts of the kernel that know no platform, for its host in a browser. They may change in any release. */
export { ts } from '#typescript';
export { createExecutor, type CellProcess, type Executor } from './kernel/executor.js';
export { createHelpers, type Helpers, type Loader } from './kernel/cells/helpers.js';
export { failure } from './kernel/errors.js';
export { createChecker } from './kernel/language/checker.js';
export { TOOLKIT } from './kernel/language/toolkit.js';
export { serve, type Request, type Sockets } from './kernel/server.js';
