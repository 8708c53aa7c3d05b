/** JupyterLab in a Python environment of the project's own. Everything is written under .venv and .jupyter. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@golomb-codes/core';
import { writeExportTemplate } from './export-template.js';
import { registerKernel } from './kernel/node/spec.js';

/** plotly is here only for the JupyterLab extension that draws its figures. The HTML export builds on this nbconvert, and JupyterLite is for the static site. */
const REQUIREMENTS = ['jupyterlab==4.7.0', 'jupyterlite-core==0.8.7', 'nbconvert==7.18.0', 'plotly==7.2.0'];
const PYTHONS = ['python3', 'python', 'py', 'python3.14', 'python3.13', 'python3.12', 'python3.11'];

/** JupyterLab's first settings. Its dialog for a new notebook offers Python whatever the default is, so it is skipped. */
const SETTINGS = {
  'apputils-extension/notification': { fetchNews: 'false' },
  'completer-extension/manager': { providerTimeout: 10_000 },
  'notebook-extension/tracker': { autoStartDefaultKernel: true },
};

const pythonOf = (root: string): string =>
  join(root, '.venv', ...(process.platform === 'win32' ? ['Scripts', 'python.exe'] : ['bin', 'python']));

const succeeds = (program: string, args: string[], stdio: 'ignore' | 'inherit' = 'ignore'): boolean =>
  spawnSync(program, args, { stdio }).status === 0;

function findPython(): string {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : PYTHONS;
  const found = candidates.find((name) =>
    succeeds(name, ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))']),
  );
  if (found) return found;
  throw new InputError(
    `JupyterLab needs Python 3.11 or later, and there is none as ${candidates.join(', ')}.\n` +
      'Install it from https://www.python.org/downloads/ (on Debian or Ubuntu: apt install python3-venv),\n' +
      'or name yours in the variable PYTHON. `npm run notebooks` runs the notebooks without Python.',
  );
}

/** Installs JupyterLab unless that is done, and returns whether it had to. */
function install(root: string): boolean {
  const python = pythonOf(root);
  const stamp = join(root, '.venv', 'golomb-requirements.txt');
  const wanted = `${REQUIREMENTS.join('\n')}\n`;
  const hasPip = (): boolean => succeeds(python, ['-m', 'pip', '--version']);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted && succeeds(python, ['--version']))
    return false;
  if (!hasPip() && !succeeds(findPython(), ['-m', 'venv', join(root, '.venv')], 'inherit')) {
    throw new InputError('Python could not make .venv. On Debian or Ubuntu, run: apt install python3-venv');
  }
  console.error('Installing JupyterLab into .venv, which takes about a minute…');
  const pip = ['-m', 'pip', 'install', '--quiet', '--no-cache-dir', '--disable-pip-version-check'];
  if (!succeeds(python, [...pip, ...REQUIREMENTS], 'inherit')) {
    throw new Error('pip could not install JupyterLab. Check the network, or delete .venv, and try again.');
  }
  writeFileSync(stamp, wanted);
  return true;
}

/** Returns the Python of an environment that has Jupyter's programs. */
export function installJupyter(root: string): string {
  install(root);
  return pythonOf(root);
}

/** The variables that keep Jupyter's settings, kernels and state inside the project. */
function localEnvironment(root: string): NodeJS.ProcessEnv {
  const under = (name: string): string => join(root, '.jupyter', name);
  for (const [name, values] of Object.entries(SETTINGS)) {
    const file = join(under('settings'), '@jupyterlab', `${name}.jupyterlab-settings`);
    if (existsSync(file)) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${JSON.stringify(values)}\n`);
  }
  registerKernel(under('data'));
  writeExportTemplate(under('data'));
  // JupyterLab runs a CommonJS script of its own, which Node would take for one of the project's ES modules.
  writeFileSync(join(root, '.venv', 'package.json'), '{ "type": "commonjs" }\n');
  return {
    ...process.env,
    JUPYTER_CONFIG_DIR: under('config'),
    JUPYTER_CONFIG_PATH: fileURLToPath(new URL('../jupyter', import.meta.url)),
    JUPYTER_DATA_DIR: under('data'),
    JUPYTER_RUNTIME_DIR: under('runtime'),
    JUPYTER_PREFER_ENV_PATH: '0',
    JUPYTERLAB_SETTINGS_DIR: under('settings'),
    JUPYTERLAB_WORKSPACES_DIR: under('workspaces'),
    IPYTHONDIR: under('ipython'),
  };
}

/**
 * JupyterLab hides the stored SVG figures of a notebook until it is trusted. The project's own are: those that git
 * tracks or, without git, those that are there at the first start.
 */
function ownNotebooks(root: string, notebooks: string[], firstStart: boolean): string[] {
  const git = spawnSync('git', ['ls-files', '-z', '--', ...notebooks], { cwd: root, encoding: 'utf8' });
  if (git.status === 0) return git.stdout.split('\0').filter(Boolean);
  return firstStart ? notebooks : [];
}

/** Runs JupyterLab on loopback until it is stopped, with the first of the notebooks open. Returns its status. */
export async function runLab(root: string, notebooks: string[], jupyterArgs: string[]): Promise<number> {
  const firstStart = install(root);
  const options = { cwd: root, env: localEnvironment(root) };
  const own = notebooks.length > 0 ? ownNotebooks(root, notebooks, firstStart) : [];
  if (own.length > 0) spawnSync(pythonOf(root), ['-m', 'nbformat.sign', ...own], options);

  const first = notebooks.length > 0 ? relative(root, notebooks[0]).split(sep).map(encodeURIComponent) : [];
  const args = [
    ...['-m', 'jupyterlab', `--LabApp.default_url=/lab/tree/${first.join('/')}`],
    '--LabApp.extension_manager=readonly',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    '--MappingKernelManager.default_kernel_name=tslab',
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
    ...jupyterArgs,
  ];
  const server = spawn(pythonOf(root), args, { ...options, stdio: 'inherit' });
  // Ctrl-C reaches Jupyter from the terminal, and it asks before it stops.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => server.kill('SIGTERM'));
  const [status] = await once(server, 'exit');
  return status ?? 1;
}
