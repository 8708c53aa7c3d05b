// Compiles the optional package gl unless that is done, and runs the GPU tests on it.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { npm, root } from './workspace.js';

try {
  createRequire(import.meta.url)('gl');
} catch {
  console.error('Compiling gl, which takes minutes. See docs/gpu.md for what it needs.');
  npm(['rebuild', 'gl', '--foreground-scripts'], { cwd: root });
}

const test = [process.execPath, 'scripts/check.js', 'gpu/headless-gl'];
const needsDisplay = process.platform === 'linux' && !process.env.DISPLAY;
const [program, ...args] = needsDisplay ? ['xvfb-run', '--auto-servernum', ...test] : test;
const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit' });
if (error) console.error(`Headless GL needs an X display, or xvfb-run: ${error.message}`);
process.exit(status ?? 1);
