/** The track numbers of the MTA's subway and railroads, which are read only for the few stop times that are kept. */
import type { ByteInterner } from '../base/byteInterner';
import { firstTexts, NYCT_EXTENSION } from './descriptors';
import { ABSENT } from './subject';
import { attempt, WireReader } from './wire';

/** Of the tag of either extension, which stands just before its length. */
const TAG_BYTES = 2;

/** The extension that `StopTimes.extension` points to, with its tag and length, as an ID in `encodings`. */
export function internExtension(bytes: Uint8Array, at: number, encodings: ByteInterner): number {
  // The extension is a few bytes long, so its length is one byte. Anything longer is not the MTA's.
  return at === 0 || bytes[at] >= 0x80 ? ABSENT : encodings.intern(bytes, at - TAG_BYTES, at + 1 + bytes[at]);
}

/** The subway gives a scheduled track and then the actual one. The railroads give a track and then a status. */
export function trackOf(extension: Uint8Array): string {
  const [first, second] = attempt(() => firstTexts(extension.subarray(TAG_BYTES + 1), 2)) ?? ['', ''];
  return (new WireReader(extension).tag() === NYCT_EXTENSION && second) || first;
}
