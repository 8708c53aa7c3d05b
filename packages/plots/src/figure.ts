/** A finished figure. */
export interface Figure {
  title: string;
  /** A standalone SVG document on a white ground. */
  svg: string;
  /** The same figure for plotly.js, where it gains from zoom and hover. */
  plotly?: { data: Record<string, unknown>[]; layout: Record<string, unknown> };
}

/** The shape of core's `SparseMatrix`: row r has ones in `columnIndex[rowStart[r] … rowStart[r + 1] − 1]`. */
export interface MatrixData {
  readonly rows: number;
  readonly columns: number;
  readonly rowStart: ArrayLike<number>;
  readonly columnIndex: ArrayLike<number>;
}

/** Refuses data that cannot be drawn. The error's name matches core's, so callers treat them alike. */
export function refuse(message: string): never {
  throw Object.assign(new Error(message), { name: 'InputError' });
}
