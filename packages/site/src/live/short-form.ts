/** The texts in a short form that is built on a ruler. They are read, and refused, where the code is built. */
export interface RulerForm {
  family: 'qc' | 'lrc';
  /** The rows' multipliers, which an LRC does not have. */
  rows: string;
  marks: string;
  lift: string;
}

export function splitShortForm(text: string): RulerForm | undefined {
  const [prefix, ...fields] = text.split(':');
  const family = prefix.trim().toLowerCase();
  if (family !== 'qc' && family !== 'lrc') return undefined;
  const [rows = '', marks = '', lift = ''] = family === 'qc' ? fields : ['1,2,3', ...fields];
  return { family, rows, marks, lift };
}

export function joinShortForm({ family, rows, marks, lift }: RulerForm): string {
  return [family, ...(family === 'qc' ? [rows] : []), marks, ...(lift ? [lift] : [])].join(':');
}
