import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, onTestFinished, test } from 'vitest';
import config from '../../eslint.config.js';
import { layoutRules } from './rules.js';

/** What the project's own configuration says of the layout of a `src` with these files. */
async function complaints(files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), 'tripbook-layout-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'src', path)), { recursive: true });
    writeFileSync(join(root, 'src', path), text);
  }
  const overrideConfig = config.map((part) =>
    part.plugins?.layout ? { ...part, plugins: { layout: layoutRules(root) } } : part,
  );
  const results = await new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig }).lintFiles('src');
  return results
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId, fatal }) => fatal || ruleId?.startsWith('layout/'))
    .map(({ message }) => message);
}

test('imports that point down pass, and tests may import anything', async () => {
  expect(
    await complaints({
      'base/a.ts': '',
      'base/a.test.ts': "import '../ui/c';",
      'realtime/b.ts': "import '../base/a';",
      'ui/c.tsx': "import '../base/a';",
    }),
  ).toEqual([]);
});

test.each([
  ['realtime/a.ts', '../trips/b', 'trips/b.ts', 'In src, realtime may not import from trips.'],
  ['ui/a.ts', '../cli/b', 'cli/b.ts', 'In src, ui may not import from cli.'],
  [
    'pipeline/api/a.ts',
    '../queries',
    'pipeline/queries/index.ts',
    'In src/pipeline, api may not import from queries.',
  ],
  ['novel/a.ts', '../base/b', 'base/b.ts', 'Give src/novel a place in ORDER, in eslint.config.js.'],
])('%s may not import %s', async (file, name, target, message) => {
  expect(await complaints({ [file]: `import '${name}';`, [target]: '' })).toEqual([message]);
});

test.each([
  "import type { A } from './a';",
  "export type { A } from './a';",
  "export * from './a';",
  "import('./a');",
])('a circle of files is found where it closes with %s', async (closing) => {
  expect(
    await complaints({ 'base/a.ts': "import './b';", 'base/b.ts': "import './c';", 'base/c.ts': closing }),
  ).toContain('Imports run in a circle: src/base/a.ts → src/base/b.ts → src/base/c.ts → src/base/a.ts.');
});

test('a circle of folders is found, though no files form one', async () => {
  expect(
    await complaints({
      'ui/x/a.ts': "import '../y/b';",
      'ui/x/b.ts': '',
      'ui/y/a.ts': "import '../x/b';",
      'ui/y/b.ts': '',
    }),
  ).toContain('Imports run in a circle: src/ui/x → src/ui/y → src/ui/x.');
});

test('a folder may hold 25 source files besides its tests, and no more', async () => {
  const files = Object.fromEntries(Array.from({ length: 25 }, (_, at) => [`base/file${at}.ts`, '']));
  expect(await complaints({ ...files, 'base/more.test.ts': '' })).toEqual([]);
  expect(await complaints({ ...files, 'base/more.ts': '' })).toContain(
    'src/base holds 26 source files, more than 25. Give it subfolders.',
  );
});
