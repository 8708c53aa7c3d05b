import { existsSync, readFileSync } from 'node:fs';

/** Whether a process of this host is alive. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that its parent has not collected yet still answers.
    const status = `/proc/${pid}/stat`;
    return !(existsSync(status) && /\) [ZX] /.test(readFileSync(status, 'utf8')));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
