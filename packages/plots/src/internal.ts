/** What the toolkit's own packages share. It is no part of the public API, and may change in any release. */
export { parseSvg } from './document.js';
export { limitsFor, type Size } from './limits-beside.js';
export { MAX_BITS } from './tanner.js';
