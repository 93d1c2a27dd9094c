/** ESLint rules that hold the shape of `src`: which way imports point, and how full a folder gets. */
import { posix, relative } from 'node:path';
import { chainBetween, crossing, folderImports, importsIn, readImports } from './imports.js';

/** In milliseconds: long enough to read the tree only a few times in a run, short enough for an editor. */
const TREE_LIFETIME = 20_000;

function checkOrder({ file, imports, report }, orders) {
  for (const { target, at } of imports) {
    const { parent, from, to } = crossing(file, target) ?? {};
    if (!orders[parent]) continue;
    const rankOf = (name) => orders[parent].findIndex((rank) => [rank].flat().includes(name));
    const unlisted = [from, to].find((name) => rankOf(name) < 0);
    if (unlisted) report(at, `Give ${parent}/${unlisted} a place in ORDER, in eslint.config.js.`);
    else if (rankOf(to) >= rankOf(from)) report(at, `In ${parent}, ${from} may not import from ${to}.`);
  }
}

/** The subfolders of `skippedFolders` are not compared, though their files are. */
function checkCircles({ file, imports, tree, report }, skippedFolders) {
  for (const { target, at } of imports) {
    const { parent, from, to } = crossing(file, target) ?? {};
    const circle =
      chainBetween(tree.files, target, file) ??
      (parent &&
        !skippedFolders.includes(parent) &&
        chainBetween(tree.folders, `${parent}/${to}`, `${parent}/${from}`));
    if (circle) report(at, `Imports run in a circle: ${[circle.at(-1), ...circle].join(' → ')}.`);
  }
}

function checkFolderSize({ file, tree, report }, most) {
  const folder = posix.dirname(file);
  const count = [...tree.files.keys()].filter((other) => posix.dirname(other) === folder).length;
  if (count > most)
    report(0, `${folder} holds ${count} source files, more than ${most}. Give it subfolders.`);
}

export function layoutRules(root) {
  let tree;
  function currentTree() {
    if (!tree || Date.now() - tree.readAt > TREE_LIFETIME) {
      const files = readImports(root);
      tree = { files, folders: folderImports(files), readAt: Date.now() };
    }
    return tree;
  }
  const ruleOf = (check) => ({
    meta: { schema: false },
    create: (context) => ({
      Program() {
        const { sourceCode, options } = context;
        const file = relative(root, context.filename).replaceAll('\\', '/');
        const tree = currentTree();
        const imports = importsIn(file, sourceCode.text, tree.files);
        const report = (at, message) => context.report({ loc: sourceCode.getLocFromIndex(at), message });
        check({ file, imports, tree, report }, options[0]);
      },
    }),
  });
  return {
    rules: {
      order: ruleOf(checkOrder),
      'no-circles': ruleOf(checkCircles),
      'folder-size': ruleOf(checkFolderSize),
    },
  };
}
