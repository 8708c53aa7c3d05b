import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '@golomb-codes/core';
import { attempt, readTextFile, writeFileAtomic } from '@golomb-codes/core/node/internal';

/** The command that starts the kernel. It names this very Node, so the PATH does not matter. */
export function kernelCommand(connectionFile: string): string[] {
  return [
    process.execPath,
    fileURLToPath(new URL('../../../dist/kernel/start.js', import.meta.url)),
    connectionFile,
  ];
}

/** How Jupyter reads a switch in the environment. */
const isOn = (value: string | undefined): boolean =>
  value !== undefined && !['no', 'n', 'false', 'off', '0', '0.0'].includes(value.toLowerCase());

/** The user's own Jupyter data folder, by the rules of `jupyter_data_dir` in jupyter_core 5. VS Code looks there too. */
export function userDataFolder(env = process.env, platform = process.platform, home = homedir()): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (isOn(env.JUPYTER_PLATFORM_DIRS)) {
    // These are the rules of the platformdirs package, which ignores a relative XDG_DATA_HOME.
    const xdg = env.XDG_DATA_HOME?.startsWith('/') ? env.XDG_DATA_HOME : undefined;
    if (platform === 'win32') return join(env.LOCALAPPDATA || join(home, 'AppData', 'Local'), 'Jupyter');
    if (platform === 'darwin') return join(xdg ?? join(home, 'Library', 'Application Support'), 'Jupyter');
    return join(xdg ?? join(home, '.local', 'share'), 'jupyter');
  }
  if (platform === 'darwin') return join(home, 'Library', 'Jupyter');
  if (platform !== 'win32') return join(env.XDG_DATA_HOME || join(home, '.local', 'share'), 'jupyter');
  if (env.APPDATA) return join(env.APPDATA, 'jupyter');
  return join(env.JUPYTER_CONFIG_DIR || join(home, '.jupyter'), 'data');
}

/** Makes the kernel known as `tslab` to any Jupyter that searches this data folder, and returns its file. */
export function registerKernel(dataFolder: string, platform = process.platform): string {
  const folder = join(dataFolder, 'kernels', 'tslab');
  const file = join(folder, 'kernel.json');
  if (existsSync(file) && !/kernel[\\/]+start\.js/.test(readTextFile(file)))
    throw new InputError(`${file} belongs to another tslab. Move its folder away first.`);
  attempt('create', folder, () => mkdirSync(folder, { recursive: true }));
  const spec = {
    argv: kernelCommand('{connection_file}'),
    display_name: 'TypeScript',
    language: 'typescript',
    // Both ways do the same. A signal also reaches the programs that a cell has started, but Windows has none.
    interrupt_mode: platform === 'win32' ? 'message' : 'signal',
  };
  writeFileAtomic(file, `${JSON.stringify(spec, null, 2)}\n`);
  return file;
}
