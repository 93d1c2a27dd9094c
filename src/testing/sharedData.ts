import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** Real feeds are kept beside the checkout, not in it. Tests that read them skip where they are absent. */
export const hasSharedData = existsSync(ROOT);
if (!hasSharedData) console.warn('../shared/data is absent: tests on real feeds are skipped.');

export const sharedPath = (path: string) => join(ROOT, path);

/** A file, or every file below a folder, as if it were dropped on the page. */
export function sharedFiles(path: string) {
  const top = sharedPath(path);
  if (statSync(top).isFile()) return [{ path: basename(top), blob: new Blob([readFileSync(top)]) }];
  return readdirSync(top, { recursive: true, encoding: 'utf8' })
    .map((name) => join(top, name))
    .filter((file) => statSync(file).isFile())
    .map((file) => ({ path: relative(dirname(top), file), blob: new Blob([readFileSync(file)]) }));
}
