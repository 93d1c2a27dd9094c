// Compiles wasm/inflate.ts. With --check, fails if the committed module is out of date instead.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const TARGET = 'src/archive/inflateModule.ts';

let binary;
const { error, stderr } = await asc.main(
  ['wasm/inflate.ts', '--outFile', 'inflate.wasm', '-O3', '--runtime', 'stub', '--noAssert'],
  { writeFile: (_, contents) => void (binary = contents) },
);
if (error) throw new Error(stderr.toString());

const source = `// Made from wasm/inflate.ts by "npm run build:wasm". Do not edit.
export const INFLATE_MODULE =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(TARGET, source);
else if (readFileSync(TARGET, 'utf8') !== source)
  throw new Error(`${TARGET} is out of date: run "npm run build:wasm".`);
