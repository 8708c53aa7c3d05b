/** What a reproduction found, in plain sentences. The page opens with them, and summary.md holds the same. */
import type { Basis, Verdict } from '../claim.js';
import type { Reproduction, Section } from '../reproduction.js';

export const TITLE = 'Codes from Golomb rulers: a reproduction';

/** What a reader must know to follow the findings. */
export const PREFACE =
  "This report computes again what two papers print: Choi and Song's on locally repairable codes (LRC), and Kim, Choi and Song's on QC-LDPC codes. " +
  'A figure in dB is the Eb/N0 that a code needs, or saves, for a frame error rate (FER) of 10⁻³, unless another is named. A margin after ± is a 95% interval.';

/** Text, or text that leads to the section with this id. */
export type Phrase = string | { text: string; id: string };

export interface Chapter {
  heading: string;
  alert?: boolean;
  sentences: Phrase[][];
}

const PAPERS: Record<string, string> = { lrc: 'LRC', qc: 'QC-LDPC' };
export const paperOf = (id: string): string | undefined => PAPERS[id.split('-')[0]];

/** Such as "LRC Table I". A title without a colon is a whole statement, and stays. */
const nameOf = ({ id, title }: Section): Phrase => ({
  id,
  text: title.includes(':') ? [paperOf(id), title.split(':')[0]].filter(Boolean).join(' ') : title,
});

function listOf(lead: string, sections: readonly Section[]): Phrase[][] {
  const names = sections.flatMap((section, i) => [i > 0 ? ', ' : '', nameOf(section)]);
  return sections.length > 0 ? [[`${lead}: `, ...names, '.']] : [];
}

export function tallyOf({ claims, complete, unchanged }: Reproduction): string {
  const words: [Verdict, string, string][] = [
    ['reproduced', 'reproduces', 'reproduce'],
    ['differs', 'differs', 'differ'],
    ['not-checkable', 'cannot be checked', 'cannot be checked'],
  ];
  const parts = words.flatMap(([verdict, one, many]) => {
    const count = claims.filter((claim) => claim.verdict === verdict).length;
    return count > 0 ? `${count} ${count === 1 ? one : many}` : [];
  });
  return [
    !complete && 'The run was interrupted, and this is what it finished.',
    parts.length > 0 &&
      `Of ${claims.length} ${claims.length === 1 ? 'claim' : 'claims'}, ${new Intl.ListFormat('en-GB').format(parts)}.`,
    parts.length > 0 && unchanged && 'All verdicts are the same as those on record.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** A section with a problem gives that in place of its finding, whose words were chosen for the known result. */
export function findingsOf({ claims, extensions }: Reproduction): Chapter[] {
  const sound = claims.filter(({ problems }) => problems.length === 0);
  const stated = (sections: readonly Section[]): Phrase[][] =>
    sections.flatMap((section) =>
      section.finding && section.problems.length === 0
        ? [[`${section.finding} (`, nameOf(section), ')']]
        : [],
    );
  const holding = sound.filter(({ verdict }) => verdict === 'reproduced');
  const on = (basis: Basis): Section[] => holding.filter((claim) => claim.basis === basis);
  return [
    {
      heading: 'Not as known',
      alert: true,
      sentences: [...claims, ...extensions]
        .filter(({ problems }) => problems.length > 0)
        .map((section) => [nameOf(section), `: ${section.problems.join(' ')}`]),
    },
    { heading: 'What differs', sentences: stated(sound.filter(({ verdict }) => verdict === 'differs')) },
    {
      heading: 'What reproduces',
      sentences: [
        ...stated(holding),
        ...listOf('Every printed value agrees with ours', on('computed')),
        ...listOf('Proved here, by listing every pattern of a short cycle', on('proved')),
        ...listOf('True in every case tried, but not proved here', on('sampled')),
      ],
    },
    {
      heading: 'What cannot be checked',
      sentences: [
        ...stated(sound.filter(({ verdict }) => verdict === 'not-checkable')),
        ...listOf(
          'The paper does not say which 5G code it used. We chose the one that fits its stated gaps, so finding those gaps again is no evidence',
          sound.filter(({ comparisons }) => comparisons.some(({ assumed }) => assumed)),
        ),
      ],
    },
    { heading: 'Beyond the papers', sentences: stated(extensions) },
  ].filter(({ sentences }) => sentences.length > 0);
}

/** The findings as Markdown, with links into report.html beside it. */
export function summaryMarkdown(reproduction: Reproduction): string {
  const literal = (text: string): string => text.replace(/[\\`*_[\]<>&|~$]/g, '\\$&').replace(/\s+/g, ' ');
  const phrase = (part: Phrase): string =>
    typeof part === 'string' ? literal(part) : `[${literal(part.text)}](report.html#${part.id})`;
  const chapters = findingsOf(reproduction).flatMap(({ heading, sentences }) => [
    `## ${heading}`,
    sentences.map((sentence) => `- ${sentence.map(phrase).join('')}`).join('\n'),
  ]);
  const blocks = [
    `# ${TITLE}`,
    PREFACE,
    tallyOf(reproduction),
    ...chapters,
    `Made by \`${reproduction.command}\`.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
