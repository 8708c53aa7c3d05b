/** Builds the static site. */
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { reproduce } from '@golomb-codes/paper-repro';
import { bundleLivePage, PACKAGE } from './bundles.js';
import { buildJupyterLite } from './jupyterlite.js';
import { buildManual } from './manual/index.js';

const ROOT = join(PACKAGE, '..', '..');
/** It keeps GitHub Pages from leaving out names that begin with an underscore, and marks a folder as one that may be replaced. */
const MARK = '.nojekyll';
const MARK_TEXT = 'golomb-codes site\n';

export const PARTS = ['live', 'notebooks', 'report', 'manual'] as const;
export type Part = (typeof PARTS)[number];

export interface SiteOptions {
  only?: readonly Part[];
  /** A folder that `golomb reproduce` has written, to be taken as it is. */
  report?: string;
  onPart?(part: Part): void;
}

async function writeReport(folder: string, finished?: string): Promise<void> {
  if (finished) return cpSync(finished, folder, { recursive: true });
  const { unchanged } = await reproduce({ out: folder });
  if (!unchanged)
    throw new Error('the reproduction departs from its known results; `npm run reproduce` says where');
}

function requireReplaceable(folder: string): void {
  if (!existsSync(folder) || readdirSync(folder).length === 0) return;
  if (existsSync(join(folder, MARK)) && readFileSync(join(folder, MARK), 'utf8') === MARK_TEXT) return;
  throw new InputError(`${folder} holds something other than a site of this command, so it is left as it is`);
}

/** The folder is replaced only when the new site is whole. */
export async function buildSite(
  folder: string,
  { only = PARTS, report, onPart }: SiteOptions = {},
): Promise<void> {
  requireReplaceable(folder);
  if (report && !existsSync(join(report, 'report.html')))
    throw new InputError(`there is no report.html in ${report}`);
  mkdirSync(dirname(folder), { recursive: true });
  const work = mkdtempSync(`${folder}.unfinished-`);
  const draft = join(work, 'site');
  const builders = {
    live: () => bundleLivePage(draft),
    notebooks: () => buildJupyterLite(ROOT, join(draft, 'notebooks')),
    report: () => writeReport(join(draft, 'report'), report),
    manual: () => buildManual(join(ROOT, 'docs'), join(draft, 'manual')),
  };
  try {
    mkdirSync(draft);
    writeFileSync(join(draft, MARK), MARK_TEXT);
    for (const part of only) {
      onPart?.(part);
      await builders[part]();
    }
    if (existsSync(folder)) renameSync(folder, join(work, 'old'));
    renameSync(draft, folder);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
