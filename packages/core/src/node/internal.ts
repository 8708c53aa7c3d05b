/** What the toolkit's own packages share in Node. It is no part of the public API, and may change in any release. */
export { SAVE_OPTIONS } from './code-files.js';
export {
  attempt,
  fileError,
  followLinks,
  isTaken,
  readTextFile,
  requirePath,
  retryWhileBusy,
  writeFileAtomic,
} from './files.js';
export { isRunning } from './processes.js';
