/** NYCT's track numbers, which are read only for the few stop times that are kept. */
import type { ByteInterner } from '../base/byteInterner';
import { firstTexts } from './descriptors';
import { ABSENT } from './subject';
import { attempt } from './wire';

/** The extension that `StopTimes.extension` points to, as an ID in `encodings`. */
export function internExtension(bytes: Uint8Array, at: number, encodings: ByteInterner): number {
  // The extension is a few bytes long, so its length is one byte. Anything longer is not NYCT's.
  return at === 0 || bytes[at] >= 0x80 ? ABSENT : encodings.intern(bytes, at + 1, at + 1 + bytes[at]);
}

/** The actual track where the extension gives one, else the scheduled track. */
export function trackOf(extension: Uint8Array): string {
  const [scheduled, actual] = attempt(() => firstTexts(extension, 2)) ?? ['', ''];
  return actual || scheduled;
}
