/** Turns an entry into the bytes of a snapshot, or says what else it is. */
import type { Blobs, Entry } from '../archive/entry';
import { EntryReader } from '../archive/read';
import { type Format, sniff } from '../archive/sniff';
import { messageOf } from '../base/errors';
import type { Fingerprint } from '../realtime/fingerprint';
import { utf16Order } from '../schedule/encoding';
import {
  EMPTY_FILE,
  HTML_INSTEAD_OF_FEED,
  UNREADABLE_FILE,
  UNRECOGNIZED_FILE,
} from '../validation/inputRules';
import type { Rule } from '../validation/rule';

/** What one entry turned out to be. */
export type Verdict =
  | { kind: 'snapshot'; fingerprint: Fingerprint }
  | { kind: 'archive' }
  | { kind: 'workspace' }
  /** `head` is the start of a text file, which may yet prove to be something else that can be used. */
  | { kind: 'fault'; code: string; details: string; head?: string };

/** Gives memory of at least this size. */
type Room = (size: number) => Uint8Array;

/** Eight times the largest snapshots known, which are Sydney's. */
const LARGEST_SNAPSHOT = 128 << 20;
const HEAD_LENGTH = 4096;

export const fault = (rule: Rule, details: string, head?: string): Verdict => ({
  kind: 'fault',
  code: rule.code,
  details,
  head,
});

/** The bytes of a snapshot. Anything else is known by its first chunk, and not read further. */
export async function load(reader: EntryReader, entry: Entry, room: Room): Promise<Uint8Array | Verdict> {
  if (entry.size === 0) return fault(EMPTY_FILE, 'The file is empty.');
  let bytes: Uint8Array | undefined;
  let length = 0;
  try {
    for await (const chunk of reader.chunks(entry)) {
      if (!bytes) {
        const format = sniff(chunk);
        if (format !== 'protobuf') return verdictOn(format, chunk);
        if (entry.size > LARGEST_SNAPSHOT)
          throw new Error(`it is over the limit of ${LARGEST_SNAPSHOT >> 20} MB for a snapshot`);
        bytes = room(entry.size);
      }
      if (length + chunk.length > entry.size) throw new Error('it is longer than the zip declares');
      bytes.set(chunk, length);
      length += chunk.length;
    }
  } catch (error) {
    return fault(UNREADABLE_FILE, `The file cannot be read: ${messageOf(error)}.`);
  }
  return bytes?.subarray(0, length) ?? fault(EMPTY_FILE, 'The file is empty.');
}

function verdictOn(format: Exclude<Format, 'protobuf'>, start: Uint8Array): Verdict {
  if (format === 'zip') return { kind: 'archive' };
  if (format === 'workspace') return { kind: 'workspace' };
  if (format === 'html') return fault(HTML_INSTEAD_OF_FEED, 'The file is HTML or XML, not a snapshot.');
  const encoding = utf16Order(start) ?? (format === 'text' ? 'utf-8' : null);
  if (!encoding) return fault(UNRECOGNIZED_FILE, 'The file is binary data, not a snapshot.');
  const head = new TextDecoder(encoding).decode(start.subarray(0, HEAD_LENGTH));
  return fault(UNRECOGNIZED_FILE, 'The file is text, but neither a snapshot nor part of a schedule.', head);
}

/** A snapshot as protobuf, in memory of its own. */
export async function loadSnapshot({ blobs, entry }: { blobs: Blobs; entry: Entry }): Promise<Uint8Array> {
  const content = await load(new EntryReader(blobs), entry, (size) => new Uint8Array(size));
  if (content instanceof Uint8Array) return content;
  throw new Error(content.kind === 'fault' ? content.details : 'The file is not a snapshot.');
}
