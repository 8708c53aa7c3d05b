/** `#formats` in Node: those that need its fonts and programs. */
export { figureToHtml } from './html.js';
export { figureToPdf, figureToPng } from './images.js';
