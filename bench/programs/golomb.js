import { simulate } from '@golomb-codes/simulation';

const program = (name, backend) => ({
  name,
  missing: () => null,
  async run({ code, ebn0, scale, iterations, seconds, threads, seed }) {
    const minSum = scale && { algorithm: 'min-sum', schedule: 'layered', scale };
    const stop = { errors: Infinity, maxSeconds: seconds };
    const [point] = (
      await simulate(code, { ebn0: [ebn0], iterations, backend, threads, seed, ...stop, ...minSum })
    ).points;
    return { ...point, framesPerSecond: point.frames / point.seconds };
  },
});

export const simd = program('golomb', 'wasm');
export const reference = program('golomb reference', 'reference');
