/** Writes a zip as its members are made. */
import { Zip, ZipDeflate } from 'fflate';
import type { Chunks } from './chunks';

export interface Member {
  name: string;
  chunks(): Chunks;
}

/** What the format's fields hold without Zip64. */
const MOST_BYTES = 2 ** 32 - 2;
const MOST_MEMBERS = 65_534;
/** A zip stores wall-clock time, so this gives the same bytes in every zone. */
const FIXED_DATE = new Date(2000, 0, 1, 12);

export async function* zipChunks(
  members: Iterable<Member>,
  mostBytes = MOST_BYTES,
): AsyncGenerator<Uint8Array> {
  const refuse = (what: string): never => {
    throw new Error(
      `${what}, which is the most that Tripbook zips. Narrow the filter, or split it another way.`,
    );
  };
  const encoder = new TextEncoder();
  const ready: Uint8Array[] = [];
  let [written, count] = [0, 0];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    written += bytes.length;
    ready.push(bytes);
  });
  const drain = (): Uint8Array[] => (written > mostBytes ? refuse('It is over 4 GB') : ready.splice(0));
  for (const { name, chunks } of members) {
    if (++count > MOST_MEMBERS) refuse('It has over 65,534 files');
    const file = new ZipDeflate(name, { level: 3 });
    file.mtime = FIXED_DATE;
    zip.add(file);
    let size = 0;
    for await (const chunk of chunks()) {
      const bytes = typeof chunk === 'string' ? encoder.encode(chunk) : chunk;
      size += bytes.length;
      if (size > mostBytes) refuse(`${name} is over 4 GB`);
      file.push(bytes);
      yield* drain();
    }
    file.push(new Uint8Array(), true);
  }
  zip.end();
  yield* drain();
}
