import { InputError, quoted } from './errors.js';

/** Es/N0 less Eb/N0, in dB: 10·log₁₀(R·m), for a rate R and m bits in a symbol. */
export function esn0OverEbn0({ rate, modulation = 'bpsk' }: { rate: number; modulation?: string }): number {
  const symbols = { bpsk: 2, qpsk: 4 }[modulation] ?? Number(/^(\d+)-?(qam|psk)$/.exec(modulation)?.[1]);
  if (!Number.isInteger(Math.log2(symbols)) || symbols < 2)
    throw new InputError(`the bits in a symbol of ${quoted(modulation)} are not known`);
  return 10 * Math.log10(rate * Math.log2(symbols));
}
