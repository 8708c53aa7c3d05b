// What page.check.ts runs in a browser.
import { checkClaims, reportJson, reproduce, writeReport } from '../../dist/index.js';
import { CLAIMS } from '../../dist/items.js';
import { reportPage } from '../../dist/report/page.js';
import { tableToCsv } from '../../dist/report/table-files.js';
import { Simulator } from '../../dist/simulator.js';

const EMPTY = { command: '', sources: { lrc: '', qc: '' }, devices: [], claims: [], extensions: [] };

/** A claim, its table and page, and a threshold. */
export async function withoutFiles(printed) {
  const item = CLAIMS.find(({ id }) => id === 'qc-table-2');
  const { table } = await item.compute({ printed });
  const section = { id: item.id, title: item.title, summary: item.summary, notes: [], problems: [], table };
  const reproduction = { ...EMPTY, extensions: [section] };
  const simulator = new Simulator({ effort: 'quick', seed: 1, threads: 1 });
  const { result } = await simulator.threshold('nr:16:32', { quick: { errors: 10 } });
  return {
    csv: tableToCsv(table),
    json: JSON.stringify(reportJson(reproduction)),
    page: reportPage(reproduction),
    counts: result.points.map(({ frames, frameErrors }) => [frames, frameErrors]),
  };
}

export const refusals = () =>
  Promise.all(
    [
      () => reproduce({ data: 'mine' }),
      () => reproduce({ out: 'report' }),
      () => checkClaims('own-storage'),
      () => writeReport(EMPTY, 'report'),
    ].map((call) => Promise.resolve().then(call).catch(String)),
  );
