/** The codes that can be picked, by group and short form. */
export const PRESETS: Record<string, Record<string, string>> = {
  'The QC-LDPC paper': {
    'qc:1,2,3:0,2,11,26,42,45:137': 'B3 sequence, P = 137',
    'qc:1,2,3:0,1,8,12,14,17:137': 'Golomb ruler, P = 137',
    'qc:1,2,3:0,2,11,26,42,45:181': 'B3 sequence, P = 181',
    'qc:1,2,3:0,1,8,12,14,17:181': 'Golomb ruler, P = 181',
  },
  'The LRC paper': {
    'lrc:0,1,3:7': 'LRC with 3 marks',
    'lrc:0,1,4,6:13': 'LRC with 4 marks',
    'lrc:0,2,7,8,11:21': 'LRC with 5 marks',
    'lrc:0,1,4,10,12,17:31': 'LRC with 6 marks',
  },
  Standards: {
    'nr:64:128': '5G, 64 bits in 128',
    'nr:411:822': '5G, 411 bits in 822',
    'nr:500:1000': '5G, 500 bits in 1000',
    'wifi:648:1/2': 'Wi-Fi, 648 bits, rate 1/2',
    'wimax:576:1/2': 'WiMAX, 576 bits, rate 1/2',
    'ccsds:128': 'CCSDS, 128 bits',
    'ccsds:512': 'CCSDS, 512 bits',
    'ar4ja:1024:1/2': 'CCSDS AR4JA, 1024 bits in 2048',
    'dvb-s2:16200:7200': 'DVB-S2, 7200 bits in 16200',
  },
  Baselines: {
    'peg:822:411:3': 'Progressive edge growth, 822 bits',
    'random-qc:3:6:137': 'Random quasi-cyclic, P = 137',
  },
};
