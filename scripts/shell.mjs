// These scripts run before anything is installed, so they use Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command in the project's folder. If it fails, so does this process. */
export function run(command, args, env = {}) {
  console.log(`\n$ ${[command, ...args].join(' ')}`);
  const { status, error } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, ...env },
    // On Windows npm is a batch file.
    shell: process.platform === 'win32',
  });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a program that one of the project's dependencies provides. */
export function runTool(...args) {
  run('npm', ['exec', '--no', '--', ...args]);
}

function lockedPackages(file) {
  const path = join(ROOT, file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

export function installDependenciesIfNeeded() {
  const installed = lockedPackages('node_modules/.package-lock.json');
  const upToDate = Object.entries(lockedPackages('package-lock.json')).every(
    // The empty path is the project itself, and most optional packages are for other platforms.
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
  if (!upToDate) run('npm', ['ci', '--global=false', '--include=dev', '--no-audit', '--no-fund']);
}
