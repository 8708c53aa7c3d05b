/** `#formats` outside Node. */
import { refuse } from '../figure.js';

const needsNode = (format: string) => (): never =>
  refuse(`a figure as ${format} needs Node. In a browser, save it as .svg, .tex or .csv`);

export const figureToHtml = needsNode('HTML');
export const figureToPdf = needsNode('PDF');
export const figureToPng = needsNode('PNG');
