/** Snapshots into zips, and out of them again. */
import { EntryReader } from '../../archive/read';
import { type Bytes, joined } from '../../archive/source';
import { listZip } from '../../archive/zip';
import { sortedByText } from '../../base/collections';
import { zipChunks } from '../../export/zip';

export interface Recorded {
  name: string;
  read(): Promise<Bytes>;
}

/** In the order of their names, which is that of time. */
export function zipOf(snapshots: readonly Recorded[]): AsyncGenerator<Uint8Array> {
  return zipChunks(
    sortedByText(snapshots, ({ name }) => name).map(({ name, read }) => ({
      name,
      async *chunks() {
        yield await read();
      },
    })),
  );
}

/** Throws where the zip is damaged. */
export async function snapshotsIn(zip: Blob): Promise<Recorded[]> {
  const { entries, damage } = await listZip(zip, '', 0);
  if (damage) throw new Error(damage);
  const reader = new EntryReader([zip]);
  return entries.map((entry) => ({
    name: entry.path.slice(1),
    async read() {
      const parts: Bytes[] = [];
      for await (const chunk of reader.fileChunks(entry)) parts.push(chunk.slice());
      return joined(parts);
    },
  }));
}
