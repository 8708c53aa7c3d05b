// Usage: api-report.js [--update]. Compares each entry point's public API with its report in api/, and the source with
// the pages in docs/reference, or rewrites both.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { compilerOptions, entryPoints } from './entry-points.js';
import { checkReference } from './reference/index.js';
import { root } from './workspace.js';

const update = process.argv.includes('--update');
const [reportFolder, reportTempFolder] = [join(root, 'api'), join(root, 'node_modules', '.cache', 'api')];
mkdirSync(reportFolder, { recursive: true });

for (const { folder, types, page: reportFileName } of entryPoints()) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: join(folder, types),
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName,
        reportFolder,
        reportTempFolder,
        includeForgottenExports: true,
      },
      newlineKind: 'lf',
    },
  });
  const messageCallback = (message) => void (message.handled = true);
  if (Extractor.invoke(config, { localBuild: update, messageCallback }).apiReportChanged && !update) {
    console.error(
      `api/${reportFileName}.api.md is out of date. If the change is meant, run \`npm run api -- --update\`.`,
    );
    process.exitCode = 1;
  }
  const report = readFileSync(join(reportFolder, `${reportFileName}.api.md`), 'utf8');
  const flaw = /^(interface|type|const|class) .*|\(undocumented\)\n.*/m.exec(report);
  if (flaw) {
    console.error(`api/${reportFileName}.api.md has an unexported type or an undocumented name:\n${flaw[0]}`);
    process.exitCode = 1;
  }
}
const stale = await checkReference({ update });
if (stale.length > 0 && !update) {
  console.error(`docs/reference is out of date in ${stale.join(', ')}. Run \`npm run api -- --update\`.`);
  process.exitCode = 1;
}
if (!process.exitCode)
  console.log(`api/ and docs/reference are ${update ? 'written' : 'as the source says'}.`);
