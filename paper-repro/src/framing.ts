/** The words of the report on the two papers. */
import type { Framing } from '@golomb-codes/claims';

export const framingOf = (sources: { lrc: string; qc: string }): Framing => ({
  title: 'Codes from Golomb rulers: a reproduction',
  preface:
    "This report computes again what two papers print: Choi and Song's on locally repairable codes (LRC), and Kim, Choi and Song's on QC-LDPC codes. " +
    'A figure in dB is the Eb/N0 that a code needs, or saves, for a frame error rate (FER) of 10⁻³, unless another is named. A margin after ± is a 95% interval.',
  method:
    'with BPSK over AWGN and flooding sum-product for at most 50 iterations. Eb/N0 uses the nominal rate, such as 1/2, and a frame is wrong if any code bit is.',
  parts: {
    lrc: { name: 'LRC', heading: 'Locally repairable codes', source: sources.lrc },
    qc: { name: 'QC-LDPC', heading: 'QC-LDPC codes', source: sources.qc },
  },
  assumed:
    'The paper does not say which 5G code it used. We chose the one that fits its stated gaps, so finding those gaps again is no evidence',
  beyond: {
    heading: 'Beyond the papers',
    lead: "These results are this project's own. The papers' authors claim none of them, and the literature may hold some already.",
  },
});
