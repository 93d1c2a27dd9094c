// Compiles the AssemblyScript in wasm/. With --check, fails if a committed module is out of date instead.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const TARGETS = {
  'wasm/csvCells.ts': 'src/realtime/tables/csvCellsModule.ts',
  'wasm/csvRows.ts': 'src/schedule/reading/csvRowsModule.ts',
  'wasm/headways.ts': 'src/analysis/headwaysModule.ts',
  'wasm/inflate.ts': 'src/archive/inflateModule.ts',
  'wasm/lzma.ts': 'src/archive/codecs/lzmaModule.ts',
  'wasm/motion/index.ts': 'src/trips/motion/fitModule.ts',
  'wasm/rowCodec.ts': 'src/realtime/tables/packing/rowCodecModule.ts',
  'wasm/snapshot.ts': 'src/realtime/snapshotModule.ts',
};
const WITH_SIMD = ['wasm/csvCells.ts', 'wasm/csvRows.ts', 'wasm/motion/index.ts', 'wasm/rowCodec.ts'];

for (const [path, target] of Object.entries(TARGETS)) {
  let binary;
  const { error, stderr } = await asc.main(
    [
      path,
      '--outFile',
      'out.wasm',
      '-O3',
      '--runtime',
      'stub',
      '--noAssert',
      ...(WITH_SIMD.includes(path) ? ['--enable', 'simd'] : []),
    ],
    {
      writeFile: (_, contents) => void (binary = contents),
    },
  );
  if (error) throw new Error(stderr.toString());
  const source = `// Made from ${path} by "npm run build:wasm". Do not edit.
export const BASE64 =
  '${Buffer.from(binary).toString('base64')}';
`;
  if (!process.argv.includes('--check')) writeFileSync(target, source);
  else if (readFileSync(target, 'utf8') !== source)
    throw new Error(`${target} is out of date: run "npm run build:wasm".`);
}
