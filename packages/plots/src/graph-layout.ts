/** Where the nodes of a Tanner graph go, in pixels. No layout is wider than its `room`. */
import { refuse } from './figure.js';

export interface Edge {
  bit: number;
  check: number;
}

export interface Graph {
  bits: readonly number[];
  checks: readonly number[];
  edges: readonly Edge[];
}

type Point = [number, number];

interface Layout {
  width: number;
  height: number;
  radius: number;
  bits: Map<number, Point>;
  checks: Map<number, Point>;
}

/** Rounded, because sines differ in their last digit between machines. */
const onCircle = (share: number, radius: number): Point =>
  [Math.sin(2 * Math.PI * share), -Math.cos(2 * Math.PI * share)].map(
    (x) => Math.round(1e4 * radius * x) / 1e4,
  ) as Point;

function rows({ bits, checks }: Graph, room: number, widestPitch = 34): Layout {
  const count = Math.max(bits.length, checks.length);
  const pitch = Math.min(widestPitch, Math.min(860, room) / count);
  const width = pitch * count;
  const height = 190;
  const row = (nodes: readonly number[], y: number): Map<number, Point> =>
    new Map(nodes.map((node, i) => [node, [((i + 0.5) * width) / nodes.length, y]]));
  return {
    width,
    height,
    radius: Math.min(11, 0.43 * pitch),
    bits: row(bits, 0),
    checks: row(checks, height),
  };
}

/** The checks lie on a circle, with those of the top and the bottom half of H in turn. A bit lies on its line. */
function lines({ bits, checks, edges }: Graph, room: number): Layout {
  const half = Math.ceil(checks.length / 2);
  const size = Math.min(640, room, Math.max(340, 15 * checks.length));
  const points = new Map(
    checks.map((check, i) => [
      check,
      onCircle((2 * (i % half) + Math.floor(i / half)) / checks.length, size / 2).map(
        (x) => x + size / 2,
      ) as Point,
    ]),
  );
  const placed = bits.map((bit): [number, Point] => {
    const ends = edges.filter((edge) => edge.bit === bit).map(({ check }) => points.get(check)!);
    if (ends.length !== 2)
      refuse(`a bit is a line only if it has two checks, but bit ${bit} has ${ends.length}`);
    return [bit, [0, 1].map((axis) => (ends[0][axis] + ends[1][axis]) / 2) as Point];
  });
  return {
    width: size,
    height: size,
    radius: checks.length > size / 8 ? 4 : 10,
    bits: new Map(placed),
    checks: points,
  };
}

/** The number of edges between any two nodes. Parts that are not connected are set a little further apart. */
function distances({ bits, checks, edges }: Graph): number[][] {
  const neighbours: number[][] = [...bits, ...checks].map(() => []);
  for (const { bit, check } of edges) {
    const u = bits.indexOf(bit);
    const v = bits.length + checks.indexOf(check);
    neighbours[u].push(v);
    neighbours[v].push(u);
  }
  const all = neighbours.map((_, start) => {
    const reached = new Map([[start, 0]]);
    for (const [node, steps] of reached) {
      for (const next of neighbours[node]) if (!reached.has(next)) reached.set(next, steps + 1);
    }
    return reached;
  });
  const apart = 1 + Math.max(...all.map((reached) => Math.max(...reached.values())));
  return all.map((reached) => neighbours.map((_, node) => reached.get(node) ?? apart));
}

/**
 * Stress majorisation: minimises Σ (‖pᵢ − pⱼ‖ − dᵢⱼ)²/dᵢⱼ², so that distances on the page follow those in the graph. It
 * moves one node at a time, for a fixed number of sweeps (Gansner, Koren and North, "Graph drawing by stress
 * majorization", Graph Drawing 2004, section 2.3).
 */
function relaxed(d: number[][], stride: number): { points: Point[]; stress: number } {
  const points = d.map((_, i) => onCircle(i * stride, 1 + i / d.length));
  let stress = 0;
  for (let sweep = 0; sweep < 120; sweep++) {
    stress = 0;
    points.forEach(([x, y], i) => {
      let sumX = 0;
      let sumY = 0;
      let weights = 0;
      points.forEach(([u, v], j) => {
        if (j === i) return;
        const length = Math.sqrt((x - u) * (x - u) + (y - v) * (y - v)) || 1e-9;
        const weight = 1 / (d[i][j] * d[i][j]);
        sumX += weight * (u + (d[i][j] * (x - u)) / length);
        sumY += weight * (v + (d[i][j] * (y - v)) / length);
        weights += weight;
        stress += weight * (length - d[i][j]) * (length - d[i][j]);
      });
      if (weights > 0) points[i] = [sumX / weights, sumY / weights];
    });
  }
  return { points, stress };
}

/** Pushes apart nodes that are closer than `room`. Crossing edges would otherwise put two checks on one spot. */
function separate(points: Point[], room: number): void {
  for (let sweep = 0; sweep < 30; sweep++) {
    for (const [i, p] of points.entries()) {
      for (const q of points.slice(0, i)) {
        const gap = [p[0] - q[0] || 1e-3, p[1] - q[1]];
        const length = Math.sqrt(gap[0] * gap[0] + gap[1] * gap[1]);
        for (const axis of length < room ? [0, 1] : []) {
          const push = (gap[axis] * (room - length)) / (2 * length);
          p[axis] += push;
          q[axis] -= push;
        }
      }
    }
  }
}

function spread(graph: Graph, room: number): Layout {
  const d = distances(graph);
  const tries = [0.618, 0.382, 0.137, 0.271, 0.449]
    .slice(0, d.length > 150 ? 1 : 5)
    .map((stride) => relaxed(d, stride));
  const { points } = tries.reduce((best, next) => (next.stress < best.stress - 1e-6 ? next : best));
  separate(points, 0.6);
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const left = Math.min(...xs);
  const top = Math.min(...ys);
  const across = Math.max(...xs) - left || 1;
  const down = Math.max(...ys) - top || 1;
  const scale = Math.min(64, Math.min(820, room) / across, 820 / down);
  const place = (nodes: readonly number[], first: number): Map<number, Point> =>
    new Map(nodes.map((node, i) => [node, [(xs[first + i] - left) * scale, (ys[first + i] - top) * scale]]));
  return {
    width: across * scale,
    height: down * scale,
    radius: Math.min(14, scale / 3.5),
    bits: place(graph.bits, 0),
    checks: place(graph.checks, graph.bits.length),
  };
}

/** Two rows too, with more room between the nodes, since each has many edges. */
function protograph(graph: Graph, room: number): Layout {
  return rows(graph, room, 72);
}

export const LAYOUTS = { rows, spread, lines, protograph };
