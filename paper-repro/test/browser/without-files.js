// What page.check.ts runs in a browser.
import { checkPaper } from '@golomb-codes/claims';
import { reportPage } from '@golomb-codes/claims/internal';
import { formatTable } from '@golomb-codes/plots';
import { checkClaims, reportJson, reproduce, writeReport } from '../../dist/index.js';
import { CLAIMS } from '../../dist/items.js';
import { Simulator } from '../../dist/simulator.js';

const EMPTY = { command: '', sources: { lrc: '', qc: '' }, devices: [], claims: [], extensions: [] };

/** A claim, its table and page, and a threshold. */
export async function withoutFiles(printed) {
  const item = CLAIMS.find(({ id }) => id === 'qc-table-2');
  async function compute(context) {
    await new Simulator(context).thresholds(['nr:16:32'], { quick: { errors: 10 } });
    return item.compute({ printed });
  }
  const paper = { title: 'One table', claims: [{ ...item, compute }] };
  // The names of the devices differ.
  const report = { ...(await checkPaper(paper, { threads: 1 })), devices: [] };
  const [{ table, counts }] = report.claims;
  const { result } = counts.thresholds['nr:16:32'];
  return {
    csv: formatTable(
      { ...table, rows: table.rows.map((row) => row.map((cell) => cell.computed ?? cell)) },
      'csv',
    ),
    json: JSON.stringify(reportJson(report)),
    page: reportPage(paper, report),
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
