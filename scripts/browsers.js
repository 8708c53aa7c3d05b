// Starts the machine's own browsers for the tests. Nothing is downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

function find(browser, names) {
  const variable = browser.toUpperCase();
  const folders = process.env.PATH.split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const path = process.env[variable] ?? onPath;
  if (!path) throw new Error(`This test needs ${browser}. Put it on the PATH, or name it in ${variable}.`);
  return path;
}

export function launchChromium(args = []) {
  const executablePath = find('Chromium', ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe']);
  return chromium.launch({ executablePath, args: ['--disable-quic', ...args] });
}

export const findFirefox = () => find('Firefox', ['firefox', 'firefox-esr', 'firefox.exe']);
