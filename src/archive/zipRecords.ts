/** What a zip's directory and its local headers have in common. */
import type { ZipMember } from './entry';
import { memberName } from './memberName';
import { viewOf } from './source';

export const LOCAL_SIGNATURE = 0x04034b50;
export const LOCAL_HEADER_LENGTH = 30;
/** A 32-bit field with this value has its real value in the Zip64 extra field. */
const SEE_ZIP64 = 0xffffffff;
const ZIP64_EXTRA_ID = 1;
const UNICODE_PATH_ID = 0x7075;
/** A version and the checksum of the plain name. */
const UNICODE_PATH_OPENING = 5;

export const isLocalHeader = (bytes: Uint8Array): boolean =>
  bytes.length >= LOCAL_HEADER_LENGTH && viewOf(bytes).getUint32(0, true) === LOCAL_SIGNATURE;

/** How far a member's data lies behind the start of its local header. */
export function dataOffset(localHeader: Uint8Array, member: ZipMember): number {
  const overlap = 'it overlaps another entry of the zip';
  if (member.offset + LOCAL_HEADER_LENGTH > member.end) throw new Error(overlap);
  if (!isLocalHeader(localHeader))
    throw new Error(`there is no entry header at byte ${member.offset} of the zip`);
  const view = viewOf(localHeader);
  const offset = LOCAL_HEADER_LENGTH + view.getUint16(26, true) + view.getUint16(28, true);
  if (member.offset + offset + member.compressedSize > member.end) throw new Error(overlap);
  return offset;
}

function extraField(extra: Uint8Array, id: number): Uint8Array | undefined {
  for (let at = 0; at + 4 <= extra.length;) {
    const end = at + 4 + (extra[at + 2] | (extra[at + 3] << 8));
    if ((extra[at] | (extra[at + 1] << 8)) === id) return extra.subarray(at + 4, end);
    at = end;
  }
  return undefined;
}

export const nameOf = (name: Uint8Array, extra: Uint8Array): string =>
  memberName(extraField(extra, UNICODE_PATH_ID)?.subarray(UNICODE_PATH_OPENING) ?? name, 'zip');

/** Replaces the fields that overflowed with their 64-bit values. */
export function widen(fields: number[], extra: Uint8Array): number[] {
  const wide = fields.includes(SEE_ZIP64) && extraField(extra, ZIP64_EXTRA_ID);
  if (!wide) return fields;
  let at = -8;
  return fields.map((field) =>
    field === SEE_ZIP64 && (at += 8) + 8 <= wide.length ? Number(viewOf(wide).getBigUint64(at, true)) : field,
  );
}
