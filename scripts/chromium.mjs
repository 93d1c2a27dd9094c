// Makes sure that the browser tests will find a Chromium. It runs under tsx, to look where they look.
import { existsSync, readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../e2e/support/chromium.ts';
import { run, runTool } from './shell.mjs';

/** Not Ubuntu, whose package only installs a snap. */
function isDebian() {
  return existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));
}

const path = chromiumLaunchOptions().executablePath ?? chromium.executablePath();
if (existsSync(path)) {
  console.log(`Using Chromium at ${path}`);
} else if (process.env.CHROMIUM_PATH) {
  console.error(`CHROMIUM_PATH is ${path}, which does not exist. Correct it or unset it.`);
  process.exit(1);
} else if (process.getuid?.() === 0 && isDebian()) {
  run('apt-get', ['update']);
  run('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation'], {
    DEBIAN_FRONTEND: 'noninteractive',
  });
} else {
  runTool('playwright', 'install', 'chromium');
}
