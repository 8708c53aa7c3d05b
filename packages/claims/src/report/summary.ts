/** What a check has found, in plain sentences. The page opens with them, and summary.md holds the same. */
import { markdownText } from '@golomb-codes/plots/internal';
import type { Basis, Framing, Part, Verdict } from '../claim.js';
import type { ClaimResult, PaperReport, Section } from '../outcome.js';
import { NOT_PINNED } from '../verdicts.js';

/** Text, or text that leads to the section with this id. */
export type Phrase = string | { text: string; id: string };

export interface Chapter {
  heading: string;
  alert?: boolean;
  sentences: Phrase[][];
}

export const partOf = ({ parts = {} }: Framing, id: string): Part | undefined =>
  Object.entries(parts).find(([key]) => id.startsWith(`${key}-`))?.[1];

export const beyondOf = ({ beyond }: Framing): NonNullable<Framing['beyond']> =>
  beyond ?? { heading: 'Further results', lead: 'These are computed, and get no verdict.' };

/** Such as "LRC Table I". A title without a colon is a whole statement, and stays. */
const nameIn = (framing: Framing, { id, title }: Section): Phrase => ({
  id,
  text: title.includes(':')
    ? [partOf(framing, id)?.name, title.split(':')[0]].filter(Boolean).join(' ')
    : title,
});

export const verdictText = (verdict: Verdict): string => verdict.replace('-', ' ');

export function tallyOf({ claims, complete, unchanged }: PaperReport): string {
  const words: [Verdict, string, string][] = [
    ['reproduced', 'reproduces', 'reproduce'],
    ['differs', 'differs', 'differ'],
    ['not-checkable', 'cannot be checked', 'cannot be checked'],
  ];
  const parts = words.flatMap(([verdict, one, many]) => {
    const count = claims.filter((claim) => claim.verdict === verdict).length;
    return count > 0 ? `${count} ${count === 1 ? one : many}` : [];
  });
  const unpinned = claims.filter(({ pinned }) => !pinned).length;
  return [
    !complete && 'The run was interrupted, and this is what it finished.',
    parts.length > 0 &&
      `Of ${claims.length} ${claims.length === 1 ? 'claim' : 'claims'}, ${new Intl.ListFormat('en-GB').format(parts)}.`,
    unpinned > 0 && `No verdict is on record for ${claims.length === 1 ? 'it' : `${unpinned} of them`}.`,
    parts.length > 0 && unchanged && unpinned === 0 && 'All verdicts are the same as those on record.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** A section with a problem gives that in place of its finding, whose words were chosen for the known result. */
export function findingsOf(framing: Framing, { claims, extensions }: PaperReport): Chapter[] {
  const nameOf = (section: Section): Phrase => nameIn(framing, section);
  function listOf(lead: string, sections: readonly Section[]): Phrase[][] {
    const names = sections.flatMap((section, i) => [i > 0 ? ', ' : '', nameOf(section)]);
    return sections.length > 0 ? [[`${lead}: `, ...names, '.']] : [];
  }
  const departures = ({ problems }: Section): string[] =>
    problems.filter((problem) => problem !== NOT_PINNED);
  const sound = claims.filter(({ problems, pinned }) => pinned && problems.length === 0);
  const withVerdict = (wanted: Verdict): ClaimResult[] => sound.filter(({ verdict }) => verdict === wanted);
  const unexplained = (sections: readonly Section[]): Section[] => sections.filter(({ finding }) => !finding);
  const stated = (sections: readonly Section[]): Phrase[][] =>
    sections.flatMap((section) =>
      section.finding && section.problems.length === 0
        ? [[`${section.finding} (`, nameOf(section), ')']]
        : [],
    );
  const holding = withVerdict('reproduced');
  const on = (basis: Basis): Section[] => holding.filter((claim) => claim.basis === basis);
  return [
    {
      heading: 'Not as known',
      alert: true,
      sentences: [...claims, ...extensions]
        .filter((section) => departures(section).length > 0)
        .map((section) => [nameOf(section), `: ${departures(section).join(' ')}`]),
    },
    {
      heading: 'Not pinned',
      alert: true,
      sentences: claims
        .filter(({ pinned }) => !pinned)
        .map((claim) => [
          nameOf(claim),
          `: ${verdictText(claim.verdict)} in this run, with no verdict on record to hold that against.`,
        ]),
    },
    {
      heading: 'What differs',
      sentences: [
        ...stated(withVerdict('differs')),
        ...listOf('Some printed value is not the computed one', unexplained(withVerdict('differs'))),
      ],
    },
    {
      heading: 'What reproduces',
      sentences: [
        ...stated(holding),
        ...listOf('Every printed value agrees with ours', on('computed')),
        ...listOf('Agrees with a simulation, within its noise', unexplained(on('simulated'))),
        ...listOf('Proved here, by covering every case', on('proved')),
        ...listOf('True in every case tried, but not proved here', on('sampled')),
      ],
    },
    {
      heading: 'What cannot be checked',
      sentences: [
        ...stated(withVerdict('not-checkable')),
        ...listOf('Something is missing for a check', unexplained(withVerdict('not-checkable'))),
        ...listOf(
          framing.assumed ??
            'The computation was chosen to fit the printed value, so agreeing is no evidence',
          sound.filter(({ comparisons }) => comparisons.some(({ assumed }) => assumed)),
        ),
      ],
    },
    { heading: beyondOf(framing).heading, sentences: stated(extensions) },
  ].filter(({ sentences }) => sentences.length > 0);
}

/** The findings as Markdown, with links into report.html beside it. */
export function summaryMarkdown(framing: Framing, report: PaperReport): string {
  const phrase = (part: Phrase): string =>
    typeof part === 'string' ? markdownText(part) : `[${markdownText(part.text)}](report.html#${part.id})`;
  const chapters = findingsOf(framing, report).flatMap(({ heading, sentences }) => [
    `## ${markdownText(heading)}`,
    sentences.map((sentence) => `- ${sentence.map(phrase).join('')}`).join('\n'),
  ]);
  const blocks = [
    `# ${markdownText(framing.title)}`,
    markdownText(framing.preface ?? ''),
    tallyOf(report),
    ...chapters,
    `Made by \`${report.command}\`.`,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}
