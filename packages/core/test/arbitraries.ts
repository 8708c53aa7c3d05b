import fc from 'fast-check';

/** Small tables of zeros and ones, with empty rows and columns among them. */
export const tables = (maxRows = 9, maxColumns = 12) =>
  fc
    .tuple(fc.integer({ min: 1, max: maxRows }), fc.integer({ min: 1, max: maxColumns }))
    .chain(([rows, columns]) =>
      fc.array(fc.array(fc.constantFrom(0, 0, 1), { minLength: columns, maxLength: columns }), {
        minLength: rows,
        maxLength: rows,
      }),
    );

export const exponentMatrices = fc.integer({ min: 1, max: 9 }).chain((lift) =>
  fc.record({
    lift: fc.constant(lift),
    exponents: fc.array(fc.array(fc.integer({ min: -1, max: lift - 1 }), { minLength: 4, maxLength: 4 }), {
      minLength: 1,
      maxLength: 3,
    }),
  }),
);
