/** Whether an answer is worth keeping. A server's error page may repeat the key, so it is never kept or quoted. */
import { compressionOf } from '../../archive/magic';
import { sniff } from '../../archive/sniff';
import type { Bytes } from '../../archive/source';
import { listZip } from '../../archive/zip';
import { LARGEST_SNAPSHOT } from '../../base/limits';
import { SnapshotDecoder } from '../../realtime/decoder';
import { StopTimes } from '../../realtime/snapshot';
import { standardNameOf } from '../../schedule/feedFiles';
import { loadSnapshot } from '../pool/load';

/** What a feed should send. */
export interface Content {
  mostBytes: number;
  /** Gives the extension for its file, or throws to say what it is instead. */
  check(bytes: Bytes): Promise<string>;
  isSame(a: Bytes, b: Bytes): Promise<boolean>;
}

/** The answer was whole, but asking again will most likely give no better. */
export class WrongContent extends Error {}

const EXTENSIONS = { gzip: 'gz', bzip2: 'bz2', xz: 'xz', zstd: 'zst' };
const OPENING_BRACKETS = /^\W*?[[{]/;

function refuse(bytes: Bytes, wanted: string): never {
  const sent = bytes.length === 0 ? 'an empty file' : sniff(bytes) === 'html' ? 'a web page or XML' : null;
  throw new WrongContent(`the server sent ${sent ? `${sent}, not` : 'something other than'} ${wanted}`);
}

export const SNAPSHOT: Content = {
  mostBytes: LARGEST_SNAPSHOT,
  async check(bytes) {
    const format = sniff(bytes);
    if (format === 'zip') throw new WrongContent('the server sent a zip, not a GTFS-Realtime snapshot');
    try {
      const entry = { path: '', size: bytes.length, blob: 0 };
      new SnapshotDecoder().decode(
        await loadSnapshot({ blobs: [new Blob([bytes])], entry }),
        new StopTimes(),
      );
    } catch {
      refuse(bytes, 'a whole GTFS-Realtime snapshot');
    }
    const compression = compressionOf(bytes);
    if (compression) return EXTENSIONS[compression];
    if (format === 'protobuf') return 'pb';
    return OPENING_BRACKETS.test(new TextDecoder().decode(bytes.subarray(0, 64))) ? 'json' : 'txtpb';
  },
  isSame: async (a, b) => a.length === b.length && a.every((byte, at) => byte === b[at]),
};

/** Names, sizes and checksums. Servers that zip on demand change the dates every time. */
async function membersOf(zip: Bytes): Promise<string> {
  const { entries } = await listZip(new Blob([zip]), '', 0);
  return String(entries.map(({ path, size, member }) => `${path} ${size} ${member?.crc}`).sort());
}

export const SCHEDULE: Content = {
  /** Three times the largest national feeds. */
  mostBytes: 2e9,
  async check(bytes) {
    const { entries, damage } = await listZip(new Blob([bytes]), '', 0);
    // Some agencies publish a zip of one zip for each mode.
    const isSchedule = entries.some(({ path }) => standardNameOf(path) || /\.zip$/i.test(path));
    return isSchedule && !damage ? 'zip' : refuse(bytes, 'a whole GTFS zip');
  },
  isSame: async (a, b) => (await membersOf(a)) === (await membersOf(b)),
};
