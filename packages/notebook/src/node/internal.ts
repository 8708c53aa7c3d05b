/** What the build of the static site shares with this package. It may change in any release. */
export { installJupyter } from '../lab.js';
export { comparable, readNotebook } from '../runner/document.js';
