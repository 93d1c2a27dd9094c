/** NYCT's track numbers, which are read only for the few stop times that are kept. */
import type { ByteInterner } from '../base/byteInterner';
import { ABSENT, Fields } from './subject';
import { WireReader } from './wire';

/** The extension that `StopTimes.extension` points to, as an ID in `encodings`. */
export function internExtension(bytes: Uint8Array, at: number, encodings: ByteInterner): number {
  return at === 0 ? ABSENT : new WireReader(bytes, at).interned(bytes.length, encodings);
}

/** The actual track where the extension gives one, else the scheduled track. */
export function trackOf(extension: Uint8Array): string {
  const fields = Fields.tryToRead(extension);
  return fields ? fields.text(2) || fields.text(1) : '';
}
