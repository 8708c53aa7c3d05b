/** Whole files on any platform, shared like internal.ts. `#files` is node/files.ts in Node, and browser/files.ts elsewhere. */
export { fileExists, fileName, pathOfUrl, readTextFile, writeFileAtomic } from '#files';
