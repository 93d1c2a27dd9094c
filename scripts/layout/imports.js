/** Which source file imports which. Paths are from the project's root, with forward slashes. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';

export const isSource = (path) => /(?<!\.test|\.d)\.tsx?$/.test(path) && !path.startsWith('src/testing/');

/** Imports of types and dynamic ones too, but only those of `sources`. `at` is the place in the text. */
export function importsIn(file, text, sources) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const path = posix.join(posix.dirname(file), fileName);
    const target = [path, `${path}.ts`, `${path}.tsx`, `${path}/index.ts`].find((one) => sources.has(one));
    return target ? [{ target, at: pos }] : [];
  });
}

/** Each source file, with the files that it imports. */
export function readImports(root) {
  const paths = readdirSync(join(root, 'src'), { recursive: true });
  const sources = new Set(paths.map((path) => `src/${path.replaceAll('\\', '/')}`).filter(isSource));
  const targetsOf = (file) =>
    importsIn(file, readFileSync(join(root, file), 'utf8'), sources).map(({ target }) => target);
  return new Map([...sources].map((file) => [file, targetsOf(file)]));
}

/** The deepest folder that holds both files, and the subfolder of each. `null` unless both are in subfolders of it. */
export function crossing(file, target) {
  const [from, to] = [file, target].map((path) => path.split('/').slice(0, -1));
  const depth = from.findIndex((name, at) => name !== to[at]);
  if (depth < 0 || depth === to.length) return null;
  return { parent: from.slice(0, depth).join('/'), from: from[depth], to: to[depth] };
}

/** Each folder, with the folders beside it that it imports from. */
export function folderImports(files) {
  const folders = new Map();
  for (const [file, targets] of files) {
    for (const { parent, from, to } of targets.flatMap((target) => crossing(file, target) ?? [])) {
      const folder = `${parent}/${from}`;
      folders.set(folder, (folders.get(folder) ?? new Set()).add(`${parent}/${to}`));
    }
  }
  return folders;
}

/** The shortest chain of imports from `start` to `end`, both included, or `null`. */
export function chainBetween(graph, start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [node, chain] of chains) {
    if (node === end) return chain;
    for (const next of graph.get(node) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return null;
}
