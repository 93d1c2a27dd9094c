/** Lists a zip from its central directory, without reading its members. */
import { type Entry, readRange, type ZipMember } from './entry';

const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ZIP64_END_SIGNATURE = 0x06064b50;
const DIRECTORY_SIGNATURE = 0x02014b50;
const LOCAL_SIGNATURE = 0x04034b50;

const END_LENGTH = 22;
const ZIP64_LOCATOR_LENGTH = 20;
const ZIP64_END_LENGTH = 56;
const DIRECTORY_RECORD_LENGTH = 46;
export const LOCAL_HEADER_LENGTH = 30;
const LONGEST_COMMENT = 0xffff;
/** A 32-bit field with this value has its real value in the Zip64 extra field. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_EXTRA_ID = 1;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const utf8 = new TextDecoder();

export async function listZip(blob: Blob, path: string, blobNumber: number): Promise<Entry[]> {
  const { start, end } = await findDirectory(blob);
  const bytes = await readRange(blob, start, end);
  const view = viewOf(bytes);
  const entries: (Entry & { member: ZipMember })[] = [];
  for (let at = 0; at < bytes.length;) {
    if (at + DIRECTORY_RECORD_LENGTH > bytes.length || view.getUint32(at, true) !== DIRECTORY_SIGNATURE) {
      throw new Error(`its directory is damaged at byte ${start + at}`);
    }
    const nameStart = at + DIRECTORY_RECORD_LENGTH;
    const extraStart = nameStart + view.getUint16(at + 28, true);
    const extraEnd = extraStart + view.getUint16(at + 30, true);
    const [size, compressedSize, offset] = widen(
      [view.getUint32(at + 24, true), view.getUint32(at + 20, true), view.getUint32(at + 42, true)],
      bytes.subarray(extraStart, extraEnd),
    );
    const member = {
      offset,
      end: start,
      compressedSize,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      encrypted: (view.getUint16(at + 8, true) & 1) === 1,
    };
    const name = utf8.decode(bytes.subarray(nameStart, extraStart)).replaceAll('\\', '/');
    entries.push({ path: `${path}/${name}`, size, blob: blobNumber, member });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  entries.sort((a, b) => a.member.offset - b.member.offset);
  for (let index = 1; index < entries.length; index++) {
    entries[index - 1].member.end = entries[index].member.offset;
  }
  return entries.filter((entry) => !entry.path.endsWith('/'));
}

/** How far a member's data lies behind the start of its local header. */
export function dataOffset(localHeader: Uint8Array, member: ZipMember): number {
  const view = viewOf(localHeader);
  if (localHeader.length < LOCAL_HEADER_LENGTH || view.getUint32(0, true) !== LOCAL_SIGNATURE) {
    throw new Error(`there is no entry header at byte ${member.offset} of the zip`);
  }
  const offset = LOCAL_HEADER_LENGTH + view.getUint16(26, true) + view.getUint16(28, true);
  if (member.offset + offset + member.compressedSize > member.end) {
    throw new Error('its data runs into the next entry of the zip');
  }
  return offset;
}

async function findDirectory(blob: Blob): Promise<{ start: number; end: number }> {
  const tailStart = Math.max(0, blob.size - END_LENGTH - LONGEST_COMMENT - ZIP64_LOCATOR_LENGTH);
  const tail = viewOf(await readRange(blob, tailStart, blob.size));
  let at = tail.byteLength - END_LENGTH;
  while (at >= 0 && tail.getUint32(at, true) !== END_SIGNATURE) at--;
  if (at < 0) throw new Error('it has no directory at its end, so it is probably cut short');

  let length = tail.getUint32(at + 12, true);
  let start = tail.getUint32(at + 16, true);
  const locator = at - ZIP64_LOCATOR_LENGTH;
  if (locator >= 0 && tail.getUint32(locator, true) === ZIP64_LOCATOR_SIGNATURE) {
    const offset = Number(tail.getBigUint64(locator + 8, true));
    const record = viewOf(await readRange(blob, offset, offset + ZIP64_END_LENGTH));
    if (record.byteLength < ZIP64_END_LENGTH || record.getUint32(0, true) !== ZIP64_END_SIGNATURE) {
      throw new Error(`its Zip64 record at byte ${offset} is damaged`);
    }
    length = Number(record.getBigUint64(40, true));
    start = Number(record.getBigUint64(48, true));
  }
  if (start + length > blob.size) {
    throw new Error(`its directory should end at byte ${start + length}, but it has ${blob.size} bytes`);
  }
  return { start, end: start + length };
}

/** Replaces the fields that overflowed with their 64-bit values. */
function widen(fields: number[], extra: Uint8Array): number[] {
  if (!fields.includes(SEE_ZIP64)) return fields;
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true)) {
    if (view.getUint16(at, true) !== ZIP64_EXTRA_ID) continue;
    let next = at - 4;
    return fields.map((field) =>
      field === SEE_ZIP64 && (next += 8) + 8 <= extra.length ? Number(view.getBigUint64(next, true)) : field,
    );
  }
  return fields;
}
