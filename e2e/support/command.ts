import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from '@playwright/test';
import type { TestFile } from './app';

export const BUILT_COMMAND = resolve('dist-cli/tripbook.js');

/** Runs a script in the test's own folder, in the browser's time zone. */
export function runNode(script: string, ...args: string[]) {
  const options = { cwd: test.info().outputPath(), env: { ...process.env, TZ: 'UTC' }, maxBuffer: 1e8 };
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((done) =>
    execFile(process.execPath, [script, ...args], options, (error, stdout, stderr) =>
      done({ code: error ? error.code : 0, stdout, stderr }),
    ),
  );
}

export const tripbook = (...args: string[]) => runNode(BUILT_COMMAND, ...args);

/** Gives the path of a new folder in the test's own. */
export function folderOf(name: string, files: TestFile[]) {
  const folder = test.info().outputPath(name);
  mkdirSync(folder, { recursive: true });
  for (const file of files) writeFileSync(join(folder, file.name), file.buffer);
  return folder;
}
