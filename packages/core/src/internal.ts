/** What the toolkit's own packages share. It is no part of the public API, and may change in any release. */
export { requireChoice, requireInteger, requireRate } from './errors.js';
export { searchClock, type SearchClock } from './search-clock.js';
