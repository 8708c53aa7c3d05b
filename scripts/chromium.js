// Starts the machine's own Chromium for the browser tests. Nothing is downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

export function launchChromium(args = []) {
  const folders = process.env.PATH.split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? onPath;
  if (!executablePath)
    throw new Error('This test needs Chromium. Put it on the PATH, or name it in CHROMIUM.');
  return chromium.launch({ executablePath, args: ['--disable-quic', ...args] });
}
