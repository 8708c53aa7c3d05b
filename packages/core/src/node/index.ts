export { loadCode } from './code-files.js';
export { fileError, writeFileAtomic } from './files.js';
