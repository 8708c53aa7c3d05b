import { countCycles, girth } from '@golomb-codes/analysis';
import { always, exactly } from '@golomb-codes/claims';
import { liftQc, multiplicationTable, optimalRulers, range } from '@golomb-codes/core';
import { allSequences, lengthOf, pairsOf } from '../cases.js';
import type { Item } from '../context.js';
import { countText, setText } from '../printed-forms.js';
import { cyclePatterns, isRuledOut, type Hypothesis, type Pattern } from './cycle-patterns.js';

const optimal = (h: number, sizes: number[]): number[][] =>
  sizes.flatMap((marks) => optimalRulers(marks, { h }).rulers);

const METHOD =
  'A cycle needs Σ (aᵢ − aᵢ′)·bⱼ ≡ 0 mod P along its block rows and columns. Only its rows, and which of its columns coincide, ' +
  'matter, so the patterns are finite for any number of marks. Each reads g·(S − S′) ≡ 0 for two different sums of t marks. ' +
  'If t ≤ h, then 0 < |S − S′| ≤ tL, and the pattern is impossible once P > gcd(g, P)·tL.';

/** The patterns of this length that the hypothesis leaves possible. */
const leftOpen = (a: readonly number[], length: number, hypothesis: Hypothesis): Pattern[] =>
  cyclePatterns(a, length).filter((pattern) => !isRuledOut(pattern, hypothesis));

/** The length of the shortest pattern that stays possible. Three block rows always leave one of length 12. */
const provedGirth = (a: readonly number[], hypothesis: Hypothesis): number =>
  [4, 6, 8, 10].find((length) => leftOpen(a, length, hypothesis).length > 0) ?? 12;

function census(a: readonly number[], lengths: readonly number[]): string {
  const lines = lengths.map((length) => {
    const patterns = cyclePatterns(a, length);
    return `${patterns.length} of length ${length}, with t ≤ ${Math.max(...patterns.map(({ terms }) => terms))}`;
  });
  return `For a = (${a.join(', ')}) the patterns are ${lines.join('; ')}.`;
}

/** Whether the pattern closes for every b that has two marks, and every P. */
const isUnavoidable = ({ factor, weights }: Pattern): boolean => factor === 0 && weights.length === 2;

export const theorem1: Item = {
  id: 'qc-theorem-1',
  basis: 'proved',
  title: 'Theorem 1: a B₃ sequence leaves only the unavoidable 8-cycles',
  summary:
    'It is proved by listing every pattern of a cycle up to length 8. As a check, it is also tried on every B₃ sequence from 0 with 3 or 4 marks up to length 16 and on the optimal ones with 5 and 6 marks, ' +
    'for every odd P above 3L and every P above 4L, up to 4L + 8.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc } }) {
    const all = [...allSequences(3, 3, 16), ...allSequences(3, 4, 16), ...optimal(3, [5, 6])].flatMap((b) =>
      range(3 * lengthOf(b) + 1, 4 * lengthOf(b) + 9).map((lift) => {
        const h = liftQc(multiplicationTable(qc.a, b), lift);
        const covered = lift % 2 === 1 || lift > 4 * lengthOf(b);
        return { b, lift, covered, girth: girth(h), extra: countCycles(h, 8)[8] - pairsOf(b.length) * lift };
      }),
    );
    const cases = all.filter(({ covered }) => covered);
    const outside = all.filter(({ covered }) => !covered);
    const proofs = Object.entries({
      'odd P > 3L': { h: 3, multiple: 3, primeTo: 2 },
      'P > 4L': { h: 3, multiple: 4 },
    }).flatMap(([name, hypothesis]) => {
      const open = leftOpen(qc.a, 8, hypothesis);
      // A pattern on two columns gives s(s − 1)·P closed paths, and a cycle is 8 of those.
      const count = open.every(isUnavoidable) ? open.length / 4 : 'not determined';
      return [
        exactly(`Proof for ${name}: the girth`, qc.theorem1.girth, provedGirth(qc.a, hypothesis)),
        exactly(`Proof for ${name}: 8-cycles over C(s, 2)·P`, 1, count),
      ];
    });
    return {
      comparisons: [
        ...proofs,
        always(`The girth is ${qc.theorem1.girth}`, cases, (code) => code.girth === qc.theorem1.girth),
        always('There are exactly C(s, 2)·P cycles of length 8', cases, ({ extra }) => extra === 0),
      ],
      notes: [
        METHOD,
        `${census(qc.a, [4, 6, 8])} Those that remain have the shape of Figure 2, and close for every b.`,
        `Even P between 3L and 4L are rightly excluded: ${countText(outside.filter(({ extra }) => extra > 0).length)} ` +
          `of the ${countText(outside.length)} such cases have more 8-cycles.`,
      ],
    };
  },
};

export const theorem2: Item = {
  id: 'qc-theorem-2',
  basis: 'proved',
  title: 'Theorem 2: girth 10 from B₅ and girth 12 from B₆ sequences',
  summary:
    'The paper gives no proof. Here it is proved by listing every pattern of a cycle up to length 10. As a check, it is also tried on every such sequence from 0 with 3 or 4 marks up to length 30 and on the optimal ones ' +
    'with 5 marks, for the twelve values of P above hL. For h = 5, multiples of 3 are left out, as the theorem says.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc } }) {
    const { a, girthOfB5, girthOfB6 } = qc.theorem2;
    const [b5, b6] = [5, 6].map((h) =>
      [...allSequences(h, 3, 30), ...allSequences(h, 4, 30), ...optimal(h, [5])]
        .flatMap((b) => range(1, 13).map((excess) => ({ h, b, lift: h * lengthOf(b) + excess })))
        .filter(({ lift }) => h === 6 || lift % 3 !== 0)
        .map((code) => ({ ...code, girth: girth(liftQc(multiplicationTable(a, code.b), code.lift))! })),
    );
    const smallest = [...b5, ...b6].filter(
      ({ h, b, lift }) => b.length === 5 && lift === h * lengthOf(b) + 1,
    );
    return {
      finding: `Theorem 2, which the QC-LDPC paper states without proof, is true. A program lists all ${[4, 6, 8, 10].flatMap((length) => cyclePatterns(a, length)).length} ways in which a shorter cycle could arise, and the Bₕ property rules out each.`,
      comparisons: [
        exactly(
          'Proof for B₅: the least girth',
          girthOfB5,
          provedGirth(a, { h: 5, multiple: 5, primeTo: 3 }),
        ),
        exactly('Proof for B₆: the least girth', girthOfB6, provedGirth(a, { h: 6, multiple: 6 })),
        exactly('Proof: a 12-cycle closes for every b', true, cyclePatterns(a, 12).some(isUnavoidable)),
        always(`A B₅ sequence gives girth at least ${girthOfB5}`, b5, (code) => code.girth >= girthOfB5),
        always(`A B₆ sequence gives girth ${girthOfB6}`, b6, (code) => code.girth === girthOfB6),
      ],
      notes: [METHOD, census(a, [4, 6, 8, 10])],
      table: {
        caption: `The optimal sequences with 5 marks at the smallest P, for a = (${a.join(', ')})`,
        columns: ['h', 'sequence', 'P', 'girth'],
        rows: smallest.map((code) => [code.h, setText(code.b), code.lift, code.girth]),
      },
    };
  },
};
