// The stop test and the error count, on the packed decisions of all four lanes.
import { bits, decisions, watched } from './state';

/** Notes the word that a lane's frame sent, given as a byte for each bit. */
export function watchLane(sent: usize, lane: i32): void {
  const ifZero = i8x16.splat(i8(0x01 << i8(lane)));
  const ifOne = i8x16.splat(i8(0x10 << i8(lane)));
  for (let i: usize = 0; i < bits; i += 16) {
    const others = v128.andnot(v128.load(watched + i), v128.or(ifZero, ifOne));
    const isZero = i8x16.eq(v128.load(sent + i), i8x16.splat(0));
    v128.store(watched + i, v128.or(others, v128.bitselect(ifZero, ifOne, isZero)));
  }
}

function orOfBytes(x: v128): i32 {
  let word = i64x2.extract_lane(x, 0) | i64x2.extract_lane(x, 1);
  word |= word >>> 32;
  word |= word >>> 16;
  return i32(word | (word >>> 8)) & 0xff;
}

/**
 * The lanes among `busy` that have a tie or an unsatisfied check. `rows` holds each row's weight, followed by
 * the addresses of its decisions. A lane that agrees with the codeword it sent needs no test, and the scan ends
 * as soon as every other lane has failed one, so few rows are usually read.
 */
export function laneFailures(busy: i32, rows: usize, end: usize): i32 {
  let errors = i32x4.splat(0);
  let ties = i32x4.splat(0);
  for (let i: usize = 0, d = decisions, w = watched, n = bits; i < n; i += 16) {
    const decided = v128.load(d + i);
    errors = v128.or(errors, v128.and(decided, v128.load(w + i)));
    ties = v128.or(ties, v128.and(decided, i32x4.shr_u(decided, 4)));
  }
  const wrong = orOfBytes(errors);
  const suspects = (wrong | (wrong >> 4)) & busy;
  let failed = orOfBytes(ties);
  while (rows < end && suspects & ~failed) {
    const next = rows + 4 + 4 * load<usize>(rows);
    let parity = 0;
    for (rows += 4; rows < next; rows += 4) parity ^= load<u8>(load<usize>(rows));
    failed |= parity;
  }
  return failed & busy;
}

/** The wrong or tied bits of a lane, among those whose byte in `counted` is 1. */
export function countErrors(counted: usize, lane: i32): i32 {
  const mine = i8x16.splat(i8(0x11 << i8(lane)));
  let errors = 0;
  for (let i: usize = 0, d = decisions, w = watched, n = bits; i < n; i += 16) {
    const wrong = v128.and(v128.and(v128.load(d + i), v128.load(w + i)), mine);
    errors += popcnt(i8x16.bitmask(i8x16.ne(i8x16.min_u(wrong, v128.load(counted + i)), i8x16.splat(0))));
  }
  return errors;
}
