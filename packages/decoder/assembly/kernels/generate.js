// Writes generated/unrolled.ts: the loops of flooding-sum-product.ts, unrolled for each common degree.
import { mkdirSync, writeFileSync } from 'node:fs';

const MAX_CHECK_DEGREE = 32;
/** Five factors 1 − x ≥ 2⁻²⁴ are the most that float32 can multiply without underflow. */
const MAX_VARIABLE_DEGREE = 6;

const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Straight-line code, in which a repeated expression is computed once. */
class Block {
  lines = [];
  #names = new Map();

  value(expression) {
    if (!this.#names.has(expression)) {
      this.#names.set(expression, `t${this.#names.size}`);
      this.lines.push(`const ${this.#names.get(expression)} = ${expression};`);
    }
    return this.#names.get(expression);
  }

  times(a, b) {
    return a === 'one' ? b : this.value(`mul(${a}, ${b})`);
  }

  product(factors) {
    if (factors.length === 1) return factors[0];
    const half = factors.length >> 1;
    return this.times(this.product(factors.slice(0, half)), this.product(factors.slice(half)));
  }

  /** Hands `use` the product of `outside` and all factors but the i-th, for each i. A tree keeps chains short. */
  allButOne(factors, outside, use, first = 0) {
    if (factors.length === 1) return use(outside, first);
    const half = factors.length >> 1;
    const [left, right] = [factors.slice(0, half), factors.slice(half)];
    const [forLeft, forRight] = [right, left].map((other) => this.times(outside, this.product(other)));
    this.allButOne(left, forLeft, use, first);
    this.allButOne(right, forRight, use, first + half);
  }
}

function checks(degree) {
  const block = new Block();
  const addresses = upTo(degree).map((i) => block.value(`load<usize>(edges, ${4 * i})`));
  const incoming = addresses.map((address) => block.value(`v128.load(${address})`));
  block.allButOne(incoming, 'almostOne', (x, i) => block.lines.push(`v128.store(${addresses[i]}, ${x});`));
  return `function checks${degree}(count: usize, edges: usize): void {
  const almostOne = held(ALMOST_ONE);
  for (const end = edges + ${4 * degree} * count; edges < end; edges += ${4 * degree}) {
    ${block.lines.join('\n    ')}
  }
}`;
}

function variables(degree) {
  const block = new Block();
  const x = upTo(degree).map((i) => block.value(`v128.and(v128.load(messages, ${16 * i}), kept)`));
  const [plus, minus] = ['add', 'sub'].map((op) => x.map((xi) => block.value(`${op}(one, ${xi})`)));
  const [numerators, denominators] = [[], []];
  block.allButOne(plus, block.value('v128.load(channel + 16 * bit)'), (n) => numerators.push(n));
  block.allButOne(minus, 'one', (d) => denominators.push(d));
  const outgoing = upTo(degree).map((i) => block.value(`contrast(${numerators[i]}, ${denominators[i]})`));
  outgoing.forEach((t, i) => block.lines.push(`v128.store(messages, ${t}, ${16 * i});`));
  // The posterior is the sum of the two LLRs on any one edge, and tanh preserves the sign of that sum.
  block.lines.push(`store<u8>(decided + bit, decide(add(${outgoing[0]}, ${x[0]})));`);
  return `function variables${degree}(count: usize, nodes: usize, messages: usize): void {
  const one = held(1), kept = keep, channel = values, decided = decisions;
  for (const end = nodes + 4 * count; nodes < end; nodes += 4, messages += ${16 * degree}) {
    const bit = load<usize>(nodes);
    ${block.lines.join('\n    ')}
  }
}`;
}

/** The kernels for degrees 1 to `maxDegree`, and a function that runs one of them or returns false. */
function family(name, kernel, maxDegree, parameters) {
  const degrees = upTo(maxDegree).map((i) => i + 1);
  // Calling through a table keeps the kernels apart, so the engine compiles only those that a code uses.
  return `${degrees.map(kernel).join('\n')}
const ${name}Table: StaticArray<(${parameters.map((p) => `${p}: usize`)}) => void> =
  [${degrees.map((degree) => kernel.name + degree)}];
export function ${name}(degree: usize, ${parameters.map((p) => `${p}: usize`)}): bool {
  if (degree < 1 || degree > ${maxDegree}) return false;
  unchecked(${name}Table[i32(degree) - 1])(${parameters});
  return true;
}`;
}

const folder = new URL('generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL('unrolled.ts', folder),
  `import { decisions, keep, values } from '../state';
import { ALMOST_ONE, add, contrast, decide, held, mul, sub } from '../vector';
${family('unrolledChecks', checks, MAX_CHECK_DEGREE, ['count', 'edges'])}
${family('unrolledVariables', variables, MAX_VARIABLE_DEGREE, ['count', 'nodes', 'messages'])}
`,
);
