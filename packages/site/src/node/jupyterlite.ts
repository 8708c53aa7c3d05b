/** JupyterLite with the kernel, the notebooks, the data that they read and the manual that they link to. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installJupyter, readNotebook } from '@golomb-codes/notebook/node/internal';
import { bundleKernel, PACKAGE } from './bundles.js';
import { typesForCells } from './types.js';

const CONFIG = {
  'jupyter-lite-schema-version': 0,
  'jupyter-config-data': {
    appName: 'golomb-codes',
    defaultKernelName: 'tslab',
    exposeAppInBrowser: true,
    // By default the name follows the path, and so may change. What readers have saved is found by it.
    contentsStorageName: 'golomb-codes',
    // The kernel gets its files by messages.
    disabledExtensions: ['@jupyterlite/application-extension:service-worker-manager'],
  },
};

const SETTINGS = {
  '@jupyterlab/apputils-extension:themes': { 'adaptive-theme': true },
  '@jupyterlab/completer-extension:manager': { providerTimeout: 10_000 },
  '@jupyterlab/docmanager-extension:plugin': { autosaveInterval: 3 },
  '@jupyterlab/notebook-extension:tracker': { autoStartDefaultKernel: true },
};

const writeJson = (path: string, value: object): void => writeFileSync(path, JSON.stringify(value));

async function writeExtension(root: string, folder: string): Promise<void> {
  const programs = join(folder, 'static');
  await bundleKernel(programs);
  writeJson(join(programs, 'types.json'), typesForCells(root));
  cpSync(join(PACKAGE, 'jupyterlite', 'remoteEntry.js'), join(programs, 'remoteEntry.js'));
  cpSync(join(PACKAGE, 'jupyterlite', 'extension.json'), join(folder, 'package.json'));
}

/** The folders lie as in the repository. JupyterLab hides the stored SVG figures of a cell that is not marked as trusted. */
function writeContents(root: string, folder: string): void {
  mkdirSync(join(folder, 'notebooks'), { recursive: true });
  for (const name of readdirSync(join(root, 'notebooks')).filter((file) => file.endsWith('.ipynb'))) {
    const notebook = readNotebook(join(root, 'notebooks', name));
    for (const cell of notebook.cells) if (cell.cell_type === 'code') cell.metadata.trusted = true;
    writeJson(join(folder, 'notebooks', name), notebook);
  }
  cpSync(join(root, 'data', 'designs'), join(folder, 'data', 'designs'), { recursive: true });
  cpSync(join(root, 'docs'), join(folder, 'docs'), { recursive: true });
}

export async function buildJupyterLite(root: string, folder: string): Promise<void> {
  const python = installJupyter(root);
  const work = mkdtempSync(join(tmpdir(), 'golomb-lite-'));
  try {
    await writeExtension(root, join(work, 'kernel'));
    writeContents(root, join(work, 'files'));
    writeJson(join(work, 'jupyter-lite.json'), CONFIG);
    writeJson(join(work, 'overrides.json'), SETTINGS);
    writeJson(join(work, 'jupyter_lite_config.json'), {
      LiteBuildConfig: { federated_extensions: [join(work, 'kernel')] },
    });
    const args = [
      'build',
      '--apps=lab',
      '--no-sourcemaps',
      '--no-unused-shared-packages',
      '--output-dir=_output',
    ];
    const { status, stdout, stderr } = spawnSync(python, ['-m', 'jupyterlite_core', ...args], {
      cwd: work,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`JupyterLite could not be built:\n${stdout}${stderr}`);
    // JupyterLite leaves out any contents that have the name of its output folder, so that is not the final one.
    cpSync(join(work, '_output'), folder, { recursive: true });
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
