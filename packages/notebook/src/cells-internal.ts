/** The same as internal.ts for the thread that runs the cells, which has no need of the compiler. */
export { format } from '#platform';
export { endableTimer, interrupt, onLoops } from './kernel/cells/interrupts.js';
export { STOPPING, type Answer, type Command, type Event, type Order } from './kernel/cells/messages.js';
export { namespaceOf } from './kernel/cells/namespace.js';
export { createRunner } from './kernel/cells/runner.js';
export { withDocument } from './kernel/cells/with-document.js';
