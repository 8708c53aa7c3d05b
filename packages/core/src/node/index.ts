export { loadCode, saveCode } from './code-files.js';
export { fileError, readTextFile, writeFileAtomic } from './files.js';
