/** Lists a tar (V7, ustar, pax or GNU) by walking its headers. */
import { assertEntryCount } from '../base/limits';
import type { Entry, Listing } from './entry';
import { memberName } from './memberName';
import { joined } from './source';
import { BlobWindow } from './spool';

const BLOCK = 512;
const [CHECKSUM_START, CHECKSUM_END] = [148, 156];
const LONGEST_METADATA = 1 << 20;
const FILE_TYPES = '\x0007';
/** Links, devices, folders and pipes, which have no data whatever their size says. */
const BODILESS_TYPES = '123456';
const latin1 = new TextDecoder('latin1');

/** What pax and GNU records say of the header that follows them. */
interface Overrides {
  path?: string;
  linkpath?: string;
  size?: string;
  isSparse?: boolean;
}

function untilNul(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

const textOf = (bytes: Uint8Array): string => memberName(untilNul(bytes), 'tar');

/** Octal, or GNU's base 256 for sizes of 8 GB and more. */
function numberOf(field: Uint8Array): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0);
  return Number(`0o0${latin1.decode(untilNul(field)).trim()}`);
}

export function isTarHeader(head: Uint8Array): boolean {
  const firstDigit = head[CHECKSUM_START];
  if (head.length < BLOCK || (firstDigit !== 0x20 && firstDigit >> 3 !== 6)) return false;
  let [unsigned, signed] = [0, 0];
  for (let at = 0; at < BLOCK; at++) {
    const byte = at >= CHECKSUM_START && at < CHECKSUM_END ? 0x20 : head[at];
    unsigned += byte;
    // Some old tools summed signed bytes.
    signed += (byte << 24) >> 24;
  }
  return [unsigned, signed].includes(numberOf(head.subarray(CHECKSUM_START, CHECKSUM_END)));
}

function nameOf(header: Uint8Array): string {
  const isUstar = latin1.decode(header.subarray(257, 263)) === 'ustar\0';
  const prefix = untilNul(header.subarray(345, isUstar ? 500 : 345));
  const name = header.subarray(0, 100);
  return textOf(prefix.length > 0 ? joined([prefix, Uint8Array.of(0x2f), name]) : name);
}

/** Records are `<length> <key>=<value>\n`. */
function paxOverrides(bytes: Uint8Array): Overrides {
  const overrides: Overrides = {};
  for (let at = 0; at < bytes.length;) {
    const record = /^(\d+) ([^=]+)=/.exec(latin1.decode(bytes.subarray(at, at + 300)));
    if (!record || Number(record[1]) <= record[0].length) break;
    const [opening, length, key] = record;
    if (key === 'path' || key === 'linkpath' || key === 'size')
      overrides[key] = textOf(bytes.subarray(at + opening.length, at + Number(length) - 1));
    if (key.startsWith('GNU.sparse')) overrides.isSparse = true;
    at += Number(length);
  }
  return overrides;
}

export async function listTar(
  blob: Blob,
  path: string,
  blobNumber: number,
  signal?: AbortSignal,
): Promise<Listing> {
  const window = new BlobWindow(blob, signal);
  const listing: Listing = { entries: [], skipped: [] };
  const byName = new Map<string, Entry>();
  let overrides: Overrides = {};
  let isClosed = false;
  for (let at = 0; at < blob.size;) {
    const header = await window.read(at, BLOCK);
    const start = at + BLOCK;
    // Zeros close a tar, but another may have been appended.
    isClosed = header.every((byte) => byte === 0);
    const type = String.fromCharCode(header[156]);
    const isMetadata = 'xLK'.includes(type);
    const size = BODILESS_TYPES.includes(type)
      ? 0
      : Number((!isMetadata && overrides.size) || numberOf(header.subarray(124, 136)));
    if (isClosed || !isTarHeader(header) || !Number.isSafeInteger(size) || size < 0) {
      if (!isClosed && header.length === BLOCK) listing.damage ??= `its header at byte ${at} is damaged`;
      [at, overrides] = [start, {}];
      continue;
    }
    const name = overrides.path ?? nameOf(header);
    if (start + size > blob.size) return { ...listing, damage: `it is cut short in ${name}` };
    at = start + Math.ceil(size / BLOCK) * BLOCK;
    if (isMetadata) {
      const body = await window.read(start, Math.min(size, LONGEST_METADATA));
      Object.assign(
        overrides,
        type === 'x' ? paxOverrides(body) : { [type === 'L' ? 'path' : 'linkpath']: textOf(body) },
      );
      continue;
    }
    const entry = { path: `${path}/${name}`, size, blob: blobNumber, start };
    const linked = type === '1' && byName.get(overrides.linkpath ?? textOf(header.subarray(157, 257)));
    if (linked) listing.entries.push({ ...linked, path: entry.path });
    else if (type === 'S' || overrides.isSparse)
      listing.skipped.push({ path: entry.path, kind: 'a sparse file' });
    else if (type === '1' || type === '2') listing.skipped.push({ path: entry.path, kind: 'a link' });
    else if (FILE_TYPES.includes(type) && !name.endsWith('/')) {
      listing.entries.push(entry);
      byName.set(name, entry);
    }
    assertEntryCount(listing.entries.length + listing.skipped.length);
    overrides = {};
  }
  if (!isClosed) listing.damage ??= 'it has no end mark, so it is probably cut short';
  return listing;
}
