export { differences, golombCollision, isGolombRuler, parseRuler, type GolombCollision } from './ruler.js';
