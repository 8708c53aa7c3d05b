import type { RepairSchedule } from '@golomb-codes/core';
import { describe, option, readOptions, requireInteger, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { cornersOf, type CycleData } from './cycle.js';
import { dataWidth, FITTED, listOf, refuse, type Figure, type MatrixData } from './figure.js';
import { LAYOUTS, type Edge, type Graph } from './graph-layout.js';
import { matrixData, type MatrixOrCode } from './matrix-data.js';
import { renderSvg, type LegendEntry } from './render.js';
import { FAINT, INK, seriesStyle } from './style.js';
import { edgesAt, neighbourhood, protographOf, wholeGraph, type Protograph } from './subgraphs.js';

export const TANNER = {
  ...FITTED,
  cycle: option.of<CycleData>('value').about('a cycle to mark, as `findCycles` gives it'),
  set: option
    .of<ArrayLike<number> | { bits: ArrayLike<number> }>('value')
    .about(
      'the bits of a stopping set, a trapping set or a codeword; checks that meet them an odd number of times stand out',
    ),
  repair: option.of<RepairSchedule>('value').about('a repair schedule, with one colour for each round'),
  round: option
    .of<number>('integer')
    .about(
      'with `repair`, marks this round alone, and what is still lost after it; the first is 1, and 0 is before any',
    ),
  layout: option
    .oneOf('the layout', ['rows', 'spread', 'lines', 'protograph'])
    .otherwise('`rows` up to 40 bits; beyond, `spread` if bits are marked, and `protograph` past 120')
    .about(
      '`rows` draws the whole graph with the bits above the checks. `spread` draws only the neighbourhood of the marked ' +
        'bits, untangled. `lines` is for two checks on each bit: a check is a point, and a bit a line. `protograph` has a ' +
        'node for each block column and block row of a quasi-cyclic code',
    ),
  depth: option
    .integer('the depth', 1, 8)
    .otherwise('1, which is their checks')
    .about('for `spread`, the number of edges that the neighbourhood reaches from the marked bits'),
};

/** The options of `tannerFigure`. */
export interface TannerOptions extends Given<typeof TANNER> {}

/** Nodes and edges that share a colour and an entry in the legend. */
interface Group {
  label: string;
  color: string;
  bits?: readonly number[];
  checks?: readonly number[];
  edges?: readonly Edge[];
}

export const MAX_BITS = { rows: 120, spread: 100, lines: 400, protograph: 120 };
const MARGINS = { top: 24, right: 24, bottom: 28, left: 24 };
/** The angle in degrees between parallel edges. */
const FAN = 14;
const DEFAULT_ROWS = 40;
const ROUND_SERIES = [0, 2, 4, 3, 5];
const [BLUE, ORANGE] = [0, 1].map((series) => seriesStyle(series).color);

function setGroups(h: MatrixData, set: NonNullable<TannerOptions['set']>): Group[] {
  const bits = [
    ...new Set(listOf('bits' in Object(set) ? Object(set).bits : set, 'a set is a list of bits')),
  ] as number[];
  const edges = edgesAt(h, bits);
  const degree = (check: number): number => edges.filter((edge) => edge.check === check).length;
  const checks = [...new Set(edges.map(({ check }) => check))];
  const odd = checks.filter((check) => degree(check) % 2 === 1);
  const kind =
    odd.length === 0 ? 'a codeword' : checks.some((check) => degree(check) === 1) ? '' : 'a stopping set';
  return [
    {
      label: `A (${bits.length}, ${odd.length}) set of bits${kind && `: ${kind}`}`,
      color: BLUE,
      bits,
      edges,
    },
    { label: 'Checks that meet it an odd number of times', color: ORANGE, checks: odd },
  ];
}

function repairGroups(schedule: RepairSchedule, round?: number): Group[] {
  if (!Array.isArray(schedule?.rounds))
    refuse(`a repair is what repairSchedule gives, not ${describe(schedule)}`);
  const { rounds, unrepaired } = schedule;
  const groups = rounds.map((steps, i) => ({
    label: `Repaired in round ${i + 1}`,
    color: seriesStyle(ROUND_SERIES[i % ROUND_SERIES.length]).color,
    bits: steps.map(({ symbol }) => symbol),
    checks: steps.map(({ check }) => check),
    edges: steps.map(({ symbol, check }) => ({ bit: symbol, check })),
  }));
  if (round === undefined) return [...groups, { label: 'Never repaired', color: ORANGE, bits: unrepaired }];
  requireInteger('the round', round, 0, rounds.length);
  const lost = [...groups.slice(round).flatMap(({ bits }) => bits), ...unrepaired];
  if (round === 0) return [{ label: 'Lost', color: ORANGE, bits: lost }];
  return [groups[round - 1], { label: 'Still lost', color: ORANGE, bits: lost }];
}

function groupsOf(h: MatrixData, { cycle, set, repair, round }: TannerOptions): Group[] {
  const edges = cycle && cornersOf(h, cycle);
  return [
    ...(set ? setGroups(h, set) : []),
    ...(repair ? repairGroups(repair, round) : []),
    ...(edges
      ? [
          {
            label: `A cycle of length ${edges.length}`,
            color: seriesStyle(set ? 2 : 1).color,
            bits: [...cycle.bits],
            checks: [...cycle.checks],
            edges,
          },
        ]
      : []),
  ].filter(({ bits = [], checks = [] }) => bits.length + checks.length > 0);
}

type Layout = keyof typeof LAYOUTS;

function legendOf(groups: Group[], layout: Layout, lift = 1): LegendEntry[] {
  const [bit, check] = lift > 1 ? [`${lift} bits`, `${lift} checks`] : ['Bit', 'Check'];
  return [
    layout === 'lines'
      ? { label: bit, color: FAINT, dash: '' }
      : { label: bit, color: INK, symbol: 'circle', hollow: true },
    { label: check, color: INK, symbol: 'square', hollow: true },
    ...groups.map(({ label, color, bits }): LegendEntry => ({
      label,
      color,
      symbol: bits ? 'circle' : 'square',
    })),
  ];
}

function defaultLayout(h: MatrixData, marked: readonly number[], depth: number | undefined): Layout {
  if (marked.length > 0 && (h.columns > DEFAULT_ROWS || depth)) return 'spread';
  return h.columns > MAX_BITS.rows ? 'protograph' : 'rows';
}

function graphFor(
  code: MatrixOrCode,
  h: MatrixData,
  layout: Layout,
  marked: number[],
  depth = 1,
): Graph | Protograph {
  const most = MAX_BITS[layout];
  if (layout === 'protograph') {
    return (
      protographOf(code, h, most) ??
      refuse(
        `a protograph is drawn from at most ${most} block rows and columns of circulants, which this H does not consist ` +
          'of; mark a cycle or a small set, or use matrixFigure',
      )
    );
  }
  if (layout === 'spread' && marked.length > 0) {
    return (
      neighbourhood(h, marked, depth, most) ??
      refuse(
        `the layout spread draws at most ${most} bits; mark fewer${depth > 1 ? ', or lower the depth' : ''}`,
      )
    );
  }
  if (h.columns <= most) return wholeGraph(h);
  refuse(
    `the layout ${layout} draws at most ${most} bits; mark a cycle or a small set, or draw the protograph`,
  );
}

/** The same groups on the blocks that hold their members, after those of the bits that are not sent. */
function onProtograph(groups: Group[], { lift, punctured, partlyPunctured }: Protograph): Group[] {
  const blockOf = (index: number): number => Math.floor(index / lift);
  const blocksOf = (some?: readonly number[]): number[] | undefined =>
    some && [...new Set(some.map(blockOf))];
  return [
    ...[
      { label: 'Punctured', color: seriesStyle(3).color, bits: punctured },
      { label: 'Partly punctured', color: seriesStyle(4).color, bits: partlyPunctured },
    ].filter(({ bits }) => bits.length > 0),
    ...groups.map((group) => ({
      ...group,
      bits: blocksOf(group.bits),
      checks: blocksOf(group.checks),
      edges: group.edges?.map(({ bit, check }) => ({ bit: blockOf(bit), check: blockOf(check) })),
    })),
  ];
}

/** Edges by the angle at which they leave the straight line, so that parallel ones fan out. */
function byBend(edges: readonly Edge[]): Map<number, Edge[]> {
  const bundles = new Map<string, Edge[]>();
  for (const edge of edges) {
    const key = `${edge.bit} ${edge.check}`;
    bundles.set(key, [...(bundles.get(key) ?? []), edge]);
  }
  const bent = new Map<number, Edge[]>();
  for (const bundle of bundles.values()) {
    for (const [i, edge] of bundle.entries()) {
      const bend = (i - (bundle.length - 1) / 2) * Math.min(FAN, 90 / bundle.length);
      if (!bent.has(bend)) bent.set(bend, []);
      bent.get(bend)!.push(edge);
    }
  }
  return bent;
}

/**
 * The Tanner graph, which joins each bit to its checks, with a cycle, a set of bits or a repair marked on it. Of a code
 * with over 120 bits it draws the neighbourhood of what is marked, or with nothing marked the protograph. The fillers of
 * `nr:K:N` usually cut through its circulants, so for a protograph give it the corner, `nr-bg2:…`.
 */
export function tannerFigure(code: MatrixOrCode, options?: TannerOptions): Figure {
  const h = matrixData(code, 'tannerFigure');
  const { options: read, warnings } = readOptions('tannerFigure', options, TANNER);
  const asked = groupsOf(h, read);
  const marked = [...new Set(asked.flatMap(({ bits = [] }) => bits))];
  const { title, depth, layout = defaultLayout(h, marked, depth) } = read;
  if (depth && (layout !== 'spread' || marked.length === 0))
    refuse('a depth is for the layout spread, with a cycle, a set or a repair marked');
  const graph = graphFor(code, h, layout, marked, depth);
  const protograph = 'lift' in graph ? graph : undefined;
  const groups = protograph ? onProtograph(asked, protograph) : asked;
  const { bits, edges } = graph;
  const { width, height, radius, ...places } = LAYOUTS[layout](
    graph,
    dataWidth(Infinity, MARGINS, read.width),
  );

  const asLines = layout === 'lines';
  const links = (some: readonly Edge[], stroke: string, strokeWidth: number, bend = 0): Plot.Markish => {
    const ends = some.map(({ bit, check }) => [...places.bits.get(bit)!, ...places.checks.get(check)!]);
    const line = { x1: '0', y1: '1', x2: '2', y2: '3', stroke, strokeWidth };
    return bend === 0 ? Plot.link(ends, line) : Plot.arrow(ends, { ...line, bend, headLength: 0 });
  };
  const nodes = (side: 'bits' | 'checks', some: readonly number[], color?: string): Plot.Markish[] => {
    const at = {
      x: (node: number) => places[side].get(node)![0],
      y: (node: number) => places[side].get(node)![1],
    };
    const shape = {
      r: radius,
      symbol: side === 'bits' ? 'circle' : 'square',
      strokeWidth: color ? 2.5 : 1,
    } as const;
    return [
      Plot.dot(some, { ...at, ...shape, fill: 'white', stroke: color ?? INK }),
      color ? Plot.dot(some, { ...at, ...shape, fill: color, fillOpacity: 0.3 }) : null,
      radius >= 7 ? Plot.text(some, { ...at, text: String, fontSize: 10 }) : null,
    ];
  };
  const svg = renderSvg({
    title,
    width,
    height,
    maxWidth: read.width,
    margins: MARGINS,
    x: { domain: [0, width] },
    y: { domain: [height, 0] },
    legend: legendOf(groups, layout, protograph?.lift),
    marks: [
      [...byBend(edges)].map(([bend, some]) => links(some, FAINT, 1, bend)),
      groups.map((group) =>
        links(asLines ? edgesAt(h, group.bits ?? []) : (group.edges ?? []), group.color, 2.5),
      ),
      asLines ? null : nodes('bits', bits),
      nodes('checks', graph.checks),
      groups.map(({ bits = [], checks = [], color }) => [
        nodes('bits', bits, color),
        nodes('checks', checks, color),
      ]),
    ],
  });
  return warnings.on({ title, svg });
}
