import { join } from 'node:path';
import { expect, test } from 'vitest';
import { userDataFolder } from '../src/kernel/node/spec.js';

const all = {
  XDG_DATA_HOME: '/xdg',
  APPDATA: '/roaming',
  LOCALAPPDATA: '/local',
  JUPYTER_CONFIG_DIR: '/config',
};

test.each([
  ['linux', {}, '/home/.local/share/jupyter'],
  ['linux', { JUPYTER_DATA_DIR: '', XDG_DATA_HOME: '' }, '/home/.local/share/jupyter'],
  ['linux', all, '/xdg/jupyter'],
  ['freebsd', all, '/xdg/jupyter'],
  ['darwin', all, '/home/Library/Jupyter'],
  ['win32', all, '/roaming/jupyter'],
  ['win32', {}, '/home/.jupyter/data'],
  ['win32', { JUPYTER_CONFIG_DIR: '/config' }, '/config/data'],
  ['linux', { JUPYTER_PLATFORM_DIRS: '1', XDG_DATA_HOME: 'relative' }, '/home/.local/share/jupyter'],
  ['darwin', { JUPYTER_PLATFORM_DIRS: '1' }, '/home/Library/Application Support/Jupyter'],
  ['darwin', { JUPYTER_PLATFORM_DIRS: 'Off' }, '/home/Library/Jupyter'],
  ['win32', { ...all, JUPYTER_PLATFORM_DIRS: '1' }, '/local/Jupyter'],
])("Jupyter's data folder on %s with %j", (platform, env, folder) => {
  expect(userDataFolder(env, platform, '/home')).toBe(join(folder));
  expect(userDataFolder({ ...env, JUPYTER_DATA_DIR: '/own' }, platform, '/home')).toBe('/own');
});
