/** Where a zip keeps one of its members. */
export interface ZipMember {
  /** Of the local header. */
  offset: number;
  /** Where the next member, or the directory, begins. */
  end: number;
  compressedSize: number;
  method: number;
  crc: number;
  encrypted: boolean;
}

/** One file, loose or inside an archive. */
export interface Entry {
  /** Set where it is a snapshot that is to be read as of this time, whatever its header says. */
  time?: number;
  /** From the dropped file down, such as `201906.zip/20190601.zip/gtfs_7_20190601_042000.gtfs`. */
  path: string;
  /** As its archive gives it. A file that is itself compressed holds more. */
  size: number;
  /** The number of the blob that holds it. */
  blob: number;
  /** In a zip. */
  member?: ZipMember;
  /** Where its bytes begin in a tar. With neither this nor `member`, the entry is the whole blob. */
  start?: number;
  /** Of a zip that was joined from parts, each of which counts its offsets anew. */
  partSizes?: number[];
}

/** What an archive holds. */
export interface Listing {
  entries: Entry[];
  /** Members that are not plain files. */
  skipped: { path: string; kind: string }[];
  /** Why there may have been more. */
  damage?: string;
}

/** By number. */
export type Blobs = Readonly<Record<number, Blob>>;

/** The bytes that an entry takes in its blob. */
export function storedSize(entry: Entry): number {
  return entry.member ? Math.max(0, entry.member.end - entry.member.offset) : entry.size;
}

export async function readRange(blob: Blob, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.slice(start, end).arrayBuffer());
}

/** What operating systems leave in folders and zips. */
export function isSystemLitter(path: string): boolean {
  return /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i.test(path);
}
