// The definitions, written out. Nothing here comes from the toolkit.
export const upTo = (count, from = 0) => Array.from({ length: count - from }, (_, i) => from + i);
export const choose = (n, k) => upTo(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
export const gcd = (a, b) => (b === 0 ? a : gcd(b, a % b));

/** The sums of all choices of h marks, with repeats. */
export const sums = (marks, h) =>
  h === 0 ? [0] : marks.flatMap((mark, i) => sums(marks.slice(i), h - 1).map((sum) => sum + mark));

export function isBh(marks, h, modulus = Infinity) {
  const all = sums(marks, h).map((sum) => sum % modulus);
  return new Set(all).size === all.length;
}

/** A matrix of circulants, as the list of the ones in each row. */
export const lifted = (exponents, P) =>
  exponents.flatMap((row) => upTo(P).map((r) => row.flatMap((e, j) => (e < 0 ? [] : j * P + ((r + e) % P)))));
export const qc = (a, b, P) =>
  lifted(
    a.map((x) => b.map((y) => x * y)),
    P,
  );
export const lrc = (ruler, m) => lifted([ruler.map(() => 0), ruler], m);

const columnsOf = (rows) => Math.max(...rows.flat()) + 1;

export function dimension(rows) {
  const basis = [];
  for (const row of rows) {
    let word = row.reduce((sum, bit) => sum | (1n << BigInt(bit)), 0n);
    for (const known of basis) if ((word ^ known) < word) word ^= known;
    if (word) basis.push(word);
  }
  return columnsOf(rows) - basis.length;
}

/** The cycles of this length in the Tanner graph. Each is walked from its least bit, in both directions. */
export function cycles(rows, length) {
  const checksOf = upTo(columnsOf(rows)).map(() => []);
  rows.forEach((row, check) => row.forEach((bit) => checksOf[bit].push(check)));
  function walks(bits, checks) {
    let count = 0;
    for (const check of checksOf[bits.at(-1)].filter((next) => !checks.includes(next))) {
      if (2 * bits.length === length) count += Number(rows[check].includes(bits[0]));
      else
        for (const bit of rows[check])
          if (bit > bits[0] && !bits.includes(bit)) count += walks([...bits, bit], [...checks, check]);
    }
    return count;
  }
  return checksOf.reduce((sum, _, bit) => sum + walks([bit], []), 0) / 2;
}

export function girth(rows) {
  let length = 4;
  while (cycles(rows, length) === 0) length += 2;
  return length;
}

/** The LRC paper's condition, by its effect: no cycle shorter than 12. */
export const allows = (ruler, m) =>
  m > Math.max(...ruler) - Math.min(...ruler) && cycles(lrc(ruler, m), 4) + cycles(lrc(ruler, m), 8) === 0;

export function smallestAllowed(ruler) {
  let m = 1;
  while (!allows(ruler, m)) m++;
  return m;
}

/** The row that `show` gives for a code. */
export const sizeOf = (rows) => ({ n: columnsOf(rows), checks: rows.length, k: dimension(rows) });
