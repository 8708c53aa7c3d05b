export { referenceDecoder as simdDecoder } from '../reference/belief-propagation.js';
