/** Lists a zip from its central directory, without reading its members. */
import { sum } from '../base/collections';
import { messageOf } from '../base/errors';
import { assertEntryCount } from '../base/limits';
import { type Entry, type Listing, readRange, type ZipMember } from './entry';
import { viewOf } from './source';
import { MissingParts, spannedParts } from './zipParts';
import { isLocalHeader, LOCAL_HEADER_LENGTH, nameOf, widen } from './zipRecords';
import { salvageZip } from './zipSalvage';

const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ZIP64_END_SIGNATURE = 0x06064b50;
const DIRECTORY_SIGNATURE = 0x02014b50;

const END_LENGTH = 22;
const ZIP64_LOCATOR_LENGTH = 20;
const ZIP64_END_LENGTH = 56;
const DIRECTORY_RECORD_LENGTH = 46;
const LONGEST_COMMENT = 0xffff;
const MOST_END_RECORDS = 8;
/** What a directory's records can tell apart. */
const MOST_PARTS = 0xffff;

interface Directory {
  start: number;
  end: number;
  /** How many bytes were put before the zip, as self-extractors do, without correcting its offsets. */
  shift: number;
  /** How many parts come before the last, in a zip that was split. */
  earlierParts: number;
}

class DamagedDirectory extends Error {}

export async function listZip(
  blob: Blob,
  path: string,
  blobNumber: number,
  signal?: AbortSignal,
  partSizes?: readonly number[],
): Promise<Listing> {
  try {
    return { entries: await readDirectory(blob, path, blobNumber, partSizes), skipped: [] };
  } catch (error) {
    if (!(error instanceof DamagedDirectory)) throw error;
    return {
      entries: await salvageZip(blob, path, blobNumber, signal),
      skipped: [],
      damage: messageOf(error),
    };
  }
}

/** For a zip that does not start like one. */
export const endsLikeZip = (blob: Blob): Promise<boolean> =>
  findDirectory(blob).then(
    ({ start, end }) => end > start,
    () => false,
  );

/** 0 for a whole zip, and `null` where there is no directory to say. */
export const partsBefore = (last: Blob): Promise<number | null> =>
  findDirectory(last).then(
    ({ earlierParts }) => earlierParts,
    () => null,
  );

async function readDirectory(
  blob: Blob,
  path: string,
  blobNumber: number,
  partSizes: readonly number[] = [blob.size],
): Promise<Entry[]> {
  const { start, end, shift, earlierParts } = await findDirectory(blob);
  if (partSizes.length <= earlierParts) throw new MissingParts(spannedParts(path, earlierParts));
  const partStarts = partSizes.map((_, part) => sum(partSizes.slice(0, part)));
  const bytes = await readRange(blob, start, end);
  const view = viewOf(bytes);
  const entries: (Entry & { member: ZipMember })[] = [];
  for (let at = 0; at < bytes.length;) {
    if (at + DIRECTORY_RECORD_LENGTH > bytes.length || view.getUint32(at, true) !== DIRECTORY_SIGNATURE) {
      throw new DamagedDirectory(`its directory is damaged at byte ${start + at}`);
    }
    const nameStart = at + DIRECTORY_RECORD_LENGTH;
    const extraStart = nameStart + view.getUint16(at + 28, true);
    const extraEnd = extraStart + view.getUint16(at + 30, true);
    const extra = bytes.subarray(extraStart, extraEnd);
    const [size, compressedSize, offset] = widen(
      [view.getUint32(at + 24, true), view.getUint32(at + 20, true), view.getUint32(at + 42, true)],
      extra,
    );
    const base = earlierParts > 0 ? (partStarts[view.getUint16(at + 34, true)] ?? start) : shift;
    const member = {
      offset: Math.min(base + offset, start),
      end: start,
      compressedSize,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
    };
    const name = nameOf(bytes.subarray(nameStart, extraStart), extra);
    assertEntryCount(entries.push({ path: `${path}/${name}`, size, blob: blobNumber, member }));
    at = extraEnd + view.getUint16(at + 32, true);
  }
  entries.sort((a, b) => a.member.offset - b.member.offset);
  for (let index = 1; index < entries.length; index++) {
    entries[index - 1].member.end = entries[index].member.offset;
  }
  return entries.filter((entry) => !entry.path.endsWith('/'));
}

async function findDirectory(blob: Blob): Promise<Directory> {
  const cutShort = 'it has no directory at its end, so it is probably cut short';
  const tailStart = Math.max(
    0,
    blob.size - END_LENGTH - LONGEST_COMMENT - ZIP64_LOCATOR_LENGTH - ZIP64_END_LENGTH,
  );
  const tail = viewOf(await readRange(blob, tailStart, blob.size));
  let failure: DamagedDirectory | undefined;
  // The signature may also occur in the zip's comment.
  for (let at = tail.byteLength - END_LENGTH, tries = 0; at >= 0 && tries < MOST_END_RECORDS; at--) {
    if (tail.getUint32(at, true) !== END_SIGNATURE) continue;
    tries++;
    let [length, declared, end] = [
      tail.getUint32(at + 12, true),
      tail.getUint32(at + 16, true),
      tailStart + at,
    ];
    let earlierParts = tail.getUint16(at + 4, true);
    const locator = at - ZIP64_LOCATOR_LENGTH;
    if (locator >= 0 && tail.getUint32(locator, true) === ZIP64_LOCATOR_SIGNATURE) {
      const adjacent = locator - ZIP64_END_LENGTH;
      const isAdjacent = adjacent >= 0 && tail.getUint32(adjacent, true) === ZIP64_END_SIGNATURE;
      end = isAdjacent
        ? tailStart + adjacent
        : Math.min(Number(tail.getBigUint64(locator + 8, true)), blob.size);
      const record = viewOf(await readRange(blob, end, end + ZIP64_END_LENGTH));
      if (record.byteLength < ZIP64_END_LENGTH || record.getUint32(0, true) !== ZIP64_END_SIGNATURE)
        throw new DamagedDirectory(`its Zip64 record at byte ${end} is damaged`);
      [length, declared] = [Number(record.getBigUint64(40, true)), Number(record.getBigUint64(48, true))];
      earlierParts = Math.min(record.getUint32(16, true), MOST_PARTS);
    }
    if (earlierParts > 0 && (await isPartOfSplit(blob, declared)))
      return { start: Math.max(0, end - length), end, shift: 0, earlierParts };
    const shift = end - length - declared;
    if (shift < 0)
      failure ??= new DamagedDirectory(
        'its directory lies beyond its end, so it is damaged or one part of a split zip',
      );
    else if (shift === 0 || (await startsDirectory(blob, declared)))
      return { start: declared, end: declared + length, shift: 0, earlierParts: 0 };
    // Where a zip is cut short, the last directory in it may be that of a zip stored inside.
    else if (
      !isLocalHeader(await readRange(blob, 0, LOCAL_HEADER_LENGTH)) &&
      (await startsDirectory(blob, end - length))
    )
      return { start: end - length, end, shift, earlierParts: 0 };
  }
  throw failure ?? new DamagedDirectory(cutShort);
}

/** Some tools give a whole zip a part number too. Its directory is where it says, and its first member at 0. */
async function isPartOfSplit(blob: Blob, declared: number): Promise<boolean> {
  const first = viewOf(await readRange(blob, declared, declared + DIRECTORY_RECORD_LENGTH));
  return (
    first.byteLength < DIRECTORY_RECORD_LENGTH ||
    first.getUint32(0, true) !== DIRECTORY_SIGNATURE ||
    first.getUint32(42, true) !== 0 ||
    !isLocalHeader(await readRange(blob, 0, LOCAL_HEADER_LENGTH))
  );
}

async function startsDirectory(blob: Blob, at: number): Promise<boolean> {
  const bytes = await readRange(blob, at, at + 4);
  return bytes.length === 4 && viewOf(bytes).getUint32(0, true) === DIRECTORY_SIGNATURE;
}
