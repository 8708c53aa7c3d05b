// Puts the text of data/ into a source file. A page has no files, and a module loads through any bundler.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

const paths = readdirSync('../data', { recursive: true })
  .map((name) => `data/${name.replaceAll('\\', '/')}`)
  .filter((path) => statSync(`../${path}`).isFile())
  .sort();
const files = Object.fromEntries(paths.map((path) => [path, readFileSync(`../${path}`, 'utf8')]));
mkdirSync('src/generated', { recursive: true });
writeFileSync(
  'src/generated/data.ts',
  `/** The files of data/, by their paths. */\nexport const DATA: Record<string, string> = ${JSON.stringify(files)};\n`,
);
