// Holds docs/reference against the source, or rewrites it.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { root } from '../workspace.js';
import { apiPages } from './api.js';
import { commandsPage } from './commands.js';

const FOLDER = join(root, 'docs/reference');
const NOTICE =
  '<!-- Generated from the source by `npm run api -- --update`. Change the source, and not this page. -->\n\n';

async function generatedPages() {
  mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
  const scratch = mkdtempSync(join(root, 'node_modules/.cache/reference-'));
  try {
    return { ...(await apiPages(scratch)), 'commands.md': await commandsPage() };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** Returns the names of the pages that were out of date. */
export async function checkReference({ update }) {
  const pages = await generatedPages();
  mkdirSync(FOLDER, { recursive: true });
  const stale = [];
  for (const name of new Set([...Object.keys(pages), ...readdirSync(FOLDER)])) {
    const path = join(FOLDER, name);
    const text = pages[name] && NOTICE + pages[name].replace(/ +$/gm, '');
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    stale.push(name);
    if (update && text) writeFileSync(path, text);
    else if (update) rmSync(path);
  }
  return stale;
}
