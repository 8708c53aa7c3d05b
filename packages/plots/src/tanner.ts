import type { RepairSchedule } from '@golomb-codes/core';
import { describe, option, readOptions, requireInteger, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { cornersOf, type CycleData } from './cycle.js';
import { FIGURE, listOf, refuse, type Figure, type MatrixData } from './figure.js';
import { LAYOUTS, type Edge, type Graph } from './graph-layout.js';
import { matrixData, supportOf, type MatrixOrCode } from './matrix-data.js';
import { renderSvg, type LegendEntry } from './render.js';
import { FAINT, INK, seriesStyle } from './style.js';

export const TANNER = {
  ...FIGURE,
  cycle: option.of<CycleData>('value').about('a cycle to mark, as `findCycles` gives it'),
  set: option
    .of<ArrayLike<number> | { bits: ArrayLike<number> }>('value')
    .about(
      'the bits of a stopping set, a trapping set or a codeword; checks that meet them an odd number of times stand out',
    ),
  repair: option.of<RepairSchedule>('value').about('a repair schedule, with one colour for each round'),
  round: option
    .of<number>('integer')
    .about('with `repair`, marks this round alone, and what is still lost after it; the first is 1'),
  layout: option
    .oneOf('the layout', ['rows', 'spread', 'lines'])
    .otherwise('`rows` up to 40 bits')
    .about(
      '`rows` draws the whole graph with the bits above the checks. `spread` draws only the marked bits and their ' +
        'checks, untangled. `lines` is for two checks on each bit: a check is a point, and a bit a line',
    ),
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

const MAX_BITS = { rows: 120, spread: 100, lines: 400 };
const DEFAULT_ROWS = 40;
const ROUND_SERIES = [0, 2, 4, 3, 5];
const [BLUE, ORANGE] = [0, 1].map((series) => seriesStyle(series).color);

function edgesAt(h: MatrixData, bits: readonly number[]): Edge[] {
  const wanted = new Set(bits);
  const outside = bits.find((bit) => !(Number.isInteger(bit) && bit >= 0 && bit < h.columns));
  if (outside !== undefined) refuse(`the code has no bit ${outside}`);
  return Array.from({ length: h.rows }, (_, check) =>
    supportOf(h, check)
      .filter((bit) => wanted.has(bit))
      .map((bit) => ({ bit, check })),
  ).flat();
}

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
  requireInteger('the round', round, 1, rounds.length);
  const lost = [...groups.slice(round).flatMap(({ bits }) => bits), ...unrepaired];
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

function legendOf(groups: Group[], asLines: boolean): LegendEntry[] {
  return [
    asLines
      ? { label: 'Bit', color: FAINT, dash: '' }
      : { label: 'Bit', color: INK, symbol: 'circle', hollow: true },
    { label: 'Check', color: INK, symbol: 'square', hollow: true },
    ...groups.map(({ label, color, bits }): LegendEntry => ({
      label,
      color,
      symbol: bits ? 'circle' : 'square',
    })),
  ];
}

/** The Tanner graph, which joins each bit to its checks, with a cycle, a set of bits or a repair marked on it. */
export function tannerFigure(code: MatrixOrCode, options?: TannerOptions): Figure {
  const h = matrixData(code, 'tannerFigure');
  const { options: read, warnings } = readOptions('tannerFigure', options, TANNER);
  const groups = groupsOf(h, read);
  const marked = [...new Set(groups.flatMap(({ bits = [] }) => bits))];
  const { title, layout = h.columns > DEFAULT_ROWS && marked.length > 0 ? 'spread' : 'rows' } = read;
  const whole = layout !== 'spread' || marked.length === 0;
  if ((whole ? h.columns : marked.length) > MAX_BITS[layout]) {
    refuse(
      `the layout ${layout} draws at most ${MAX_BITS[layout]} bits; mark a cycle or a small set, or use matrixFigure`,
    );
  }
  const bits = whole ? [...Array(h.columns).keys()] : marked;
  const edges = edgesAt(h, bits);
  const graph: Graph = {
    bits,
    edges,
    checks: whole ? [...Array(h.rows).keys()] : [...new Set(edges.map(({ check }) => check))],
  };
  const { width, height, radius, ...places } = LAYOUTS[layout](graph);

  const asLines = layout === 'lines';
  const links = (some: readonly Edge[], stroke: string, strokeWidth: number): Plot.Markish =>
    Plot.link(
      some.map(({ bit, check }) => [...places.bits.get(bit)!, ...places.checks.get(check)!]),
      { x1: '0', y1: '1', x2: '2', y2: '3', stroke, strokeWidth },
    );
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
    margins: { top: 24, right: 24, bottom: 28, left: 24 },
    x: { domain: [0, width] },
    y: { domain: [height, 0] },
    legend: legendOf(groups, asLines),
    marks: [
      links(edges, FAINT, 1),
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
