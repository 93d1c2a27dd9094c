/** Writes licenses.md. Vite's own list leaves out what only workers use. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Plugin } from 'vite';

/** The service worker is built apart and later, from this package and its dependencies. */
const SERVICE_WORKER = 'workbox-precaching';
/** These come with their dependencies built in, where the bundler cannot see them. */
const PREBUILT = ['maplibre-gl', SERVICE_WORKER];

interface Manifest {
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
}

const manifestIn = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Where Node would find a package, from a folder. */
function packageFolder(name: string, from: string): string {
  const candidates = createRequire(join(from, 'package.json')).resolve.paths(name) ?? [];
  const folder = candidates.map((path) => join(path, name)).find(existsSync);
  if (!folder) throw new Error(`${name} is not installed, so its licence cannot be listed.`);
  return folder;
}

function withDependencies(folder: string): string[] {
  const names = Object.keys(manifestIn(folder).dependencies ?? {}).filter(
    (name) => !name.startsWith('@types/'),
  );
  return [folder, ...names.flatMap((name) => withDependencies(packageFolder(name, folder)))];
}

function sectionOf(folder: string): string {
  const { name, version, license = 'see below' } = manifestIn(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  return [
    `## ${name} - ${version} (${license})`,
    ...(texts.length > 0 ? texts : ['The package names its licence, but holds no text of it.']),
  ].join('\n\n');
}

function licensesPage(root: string, bundled: Iterable<string>): string {
  const folders = [...bundled, packageFolder(SERVICE_WORKER, root)].flatMap((folder) =>
    PREBUILT.includes(manifestIn(folder).name) ? withDependencies(folder) : folder,
  );
  return `${[
    '# Licences',
    'Tripbook is under this licence, and its libraries under those that follow.',
    readFileSync(join(root, 'LICENSE'), 'utf8').trim(),
    ...[...new Set(folders.map(sectionOf))].sort(),
  ].join('\n\n')}\n`;
}

/** `gather` goes into every bundle, the workers' too. `write` goes into the page's, which is finished last. */
export function licenses(): { gather(): Plugin; write(): Plugin } {
  const bundled = new Set<string>();
  return {
    gather: () => ({
      name: 'gather-licenses',
      renderChunk(_, { moduleIds }) {
        for (const id of moduleIds) {
          const folder = /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0];
          if (folder) bundled.add(folder);
        }
      },
    }),
    write: () => ({
      name: 'write-licenses',
      generateBundle() {
        const source = licensesPage(this.environment.config.root, bundled);
        this.emitFile({ type: 'asset', fileName: 'licenses.md', source });
      },
    }),
  };
}
