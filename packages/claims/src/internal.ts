/** What the toolkit's own packages share. It is no part of the public API, and may change in any release. */
export { CHECK, PINS } from './check.js';
export { SIGMAS } from './comparisons.js';
export { COUNTS_FORMAT } from './counts.js';
export { reportPage } from './report/page.js';
export { summaryMarkdown } from './report/summary.js';
export { prepareReportFolder, reportJson, writeReport } from './report/write.js';
export { NOT_PINNED, verdictsSchema } from './verdicts.js';
