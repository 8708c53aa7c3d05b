export { loadCode, saveCode } from './code-files.js';
