import { levelOf, type Level, type SimulationResult } from '@golomb-codes/simulation';
import { columns } from './output.js';

const rate = (value: number): string => value.toExponential(2);

/** A simulation's settings and points, for people. */
export function resultTable({
  code,
  settings,
  backend,
  device,
  points,
  complete,
}: SimulationResult<Level>): string {
  const { algorithm, schedule, iterations, scale, offset, channel, source, count, seed } = settings;
  const correction = algorithm === 'min-sum' ? ` (scale ${scale}, offset ${offset})` : '';
  const link =
    channel === 'awgn' ? `BPSK/AWGN at rate ${Number(settings.rate.toFixed(5))}` : channel.toUpperCase();
  const rows = points.map((p) => [
    levelOf(p),
    p.frames,
    p.frameErrors,
    p.undetected,
    p.frameErrors > 0 ? rate(p.fer) : `< ${rate(p.ferHigh)}`,
    `${p.frameErrors > 0 ? rate(p.ferLow) : 0} to ${rate(p.ferHigh)}`,
    p.frameErrors > 0 ? rate(p.ber) : '-',
    p.meanIterations.toFixed(2),
    p.seconds.toFixed(1),
  ]);
  const level = channel === 'awgn' ? 'Eb/N0 (dB)' : 'probability';
  const heading = [
    level,
    'frames',
    'errors',
    'undetected',
    'FER',
    '95% interval',
    'BER',
    'iterations',
    'seconds',
  ];
  return [
    `${code.name}: n = ${code.n}, k = ${code.k}, ${code.transmitted} bits sent`,
    `${schedule} ${algorithm}${correction}, at most ${iterations} iterations, on ${backend}: ${device}`,
    `${link}, ${source} source, errors counted on ${count} bits, ${seed === null ? 'several seeds' : `seed ${seed}`}`,
    '',
    columns([heading, ...rows], 'right'),
    ...(complete ? [] : ['', 'The run stopped early. These counts are valid as far as they go.']),
  ].join('\n');
}
