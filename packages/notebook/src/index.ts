export { withProgress, type ReportProgress } from './progress.js';
export { show } from './show.js';
