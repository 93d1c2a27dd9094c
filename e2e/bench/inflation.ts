/** The limit for any reader of a zip: the time that native zlib takes only to inflate it, on one thread. */
import { readFileSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { listZip } from '../../src/archive/zip';
import { dataOffset } from '../../src/archive/zipRecords';
import { judge } from './race';

export async function judgeInflation(path: string, baselineSeconds: number): Promise<void> {
  const zip = readFileSync(path);
  const { entries } = await listZip(new Blob([zip]), path, 0, new AbortController().signal);
  const start = performance.now();
  for (const { member, size } of entries) {
    const from = member!.offset + dataOffset(zip.subarray(member!.offset), member!);
    inflateRawSync(zip.subarray(from, from + member!.compressedSize), { chunkSize: size + 64 });
  }
  const seconds = (performance.now() - start) / 1000;
  judge(
    `native zlib, inflating alone in ${seconds.toFixed(2)} s`,
    baselineSeconds / seconds,
    'times as fast',
  );
}
