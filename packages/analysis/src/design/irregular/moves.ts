/** The steps from one lifting to a neighbour. */
import type { Random } from '@golomb-codes/core/internal';
import { shapeOf, type Edge } from '../../graph/blocks.js';
import { columnDegrees, type Lifting } from './lifting.js';
import { isCorner, without } from './shifts.js';

/** The share of each kind of step. An edge that is moved keeps its row or its column. */
const SHARES = { add: 0.14, remove: 0.14, moveInRow: 0.22, moveInColumn: 0.3, shift: 0.15, relift: 0.05 };
const MAX_SUM = 2;

function kindOfMove(random: Random): keyof typeof SHARES {
  let left = random.uniform();
  for (const [kind, share] of Object.entries(SHARES)) {
    if (left < share) return kind as keyof typeof SHARES;
    left -= share;
  }
  return 'add';
}

/** A lifting whose `loose` edges are still to be given their shifts, which a threshold does not need. */
export interface Sketch {
  lifting: Lifting;
  loose: readonly Edge[];
}

/** A random neighbour, or null if the step that was drawn cannot be taken. */
export function neighbourOf({ lifting, loose }: Sketch, random: Random): Sketch | null {
  const { rows, columns } = shapeOf(lifting);
  const kind = kindOfMove(random);
  if (kind === 'relift') return { lifting, loose: lifting.edges };
  const edge = lifting.edges[random.below(lifting.edges.length)];
  if (isCorner(lifting, edge)) return null;
  if (kind === 'shift') return { lifting, loose: [...loose, edge] };

  const row = kind === 'moveInRow' ? edge.row : random.below(rows);
  const column = kind === 'moveInColumn' ? edge.column : random.below(columns);
  const inBlock = lifting.edges.filter((other) => other.row === row && other.column === column).length;
  if (kind !== 'remove' && (inBlock >= MAX_SUM || isCorner(lifting, { row: rows - 1, column }))) return null;
  const added = kind === 'remove' ? [] : [{ row, column, shift: random.below(lifting.lift) }];
  const next = {
    ...lifting,
    edges: [...(kind === 'add' ? lifting : without(lifting, edge)).edges, ...added],
  };
  const inRow = next.edges.filter((other) => other.row === edge.row).length;
  return inRow < 2 || columnDegrees(next).includes(0) ? null : { lifting: next, loose: [...loose, ...added] };
}
