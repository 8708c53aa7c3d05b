// The codes of the paper. paper.ts and the notebook both take them from here.

const P = 137;

/** Block row a and block column b hold the identity matrix, shifted by a·b places. */
const codeOnRuler = (marks: string): string => `qc:1,2,3:${marks}:${P}`;

/** Short forms, by their names in tables and figures. */
export const CODES = {
  'B₃ sequence': codeOnRuler('0-2-11-26-42-45'),
  'Golomb ruler': codeOnRuler('0-1-8-12-14-17'),
  PEG: `peg:${6 * P}:${3 * P}:3`,
  '5G': `nr:${3 * P}:${6 * P}`,
};
