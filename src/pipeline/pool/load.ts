/** Turns an entry into the bytes of a snapshot, or says what else it is. */
import type { Blobs, Entry } from '../../archive/entry';
import { unsupportedFormatOf } from '../../archive/magic';
import { EntryReader } from '../../archive/read';
import { type Format, sniff } from '../../archive/sniff';
import { messageOf } from '../../base/errors';
import { LARGEST_SNAPSHOT } from '../../base/limits';
import { type TextForm, textFormOf } from '../../realtime/encodings/detect';
import type { Fingerprint } from '../../realtime/fingerprint';
import { WireError } from '../../realtime/wire';
import { utf16Order } from '../../schedule/encoding';
import {
  EMPTY_FILE,
  HTML_INSTEAD_OF_FEED,
  MALFORMED_SNAPSHOT,
  TRAILING_BYTES,
  TRUNCATED_SNAPSHOT,
  UNREADABLE_FILE,
  UNRECOGNIZED_FILE,
} from '../../validation/inputRules';
import type { Rule } from '../../validation/rule';

/** What one entry turned out to be. */
export type Verdict =
  | { kind: 'snapshot'; fingerprint: Fingerprint }
  | { kind: 'archive' }
  | { kind: 'workspace' }
  /** `head` is the start of a text file, which may yet prove to be something else that can be used. */
  | { kind: 'fault'; code: string; details: string; head?: string };

/** Gives memory of at least this size. */
type Room = (size: number) => Uint8Array;

const HEAD_LENGTH = 4096;
const WIRE_RULES = { truncated: TRUNCATED_SNAPSHOT, trailing: TRAILING_BYTES, malformed: MALFORMED_SNAPSHOT };

export const fault = (rule: Rule, details: string, head?: string): Verdict => ({
  kind: 'fault',
  code: rule.code,
  details,
  head,
});

export const undecodable = (error: WireError): Verdict =>
  fault(WIRE_RULES[error.fault], `The snapshot cannot be decoded: ${error.message}.`);

/** The bytes of a snapshot, as protobuf. Anything else is known by its first chunk, and not read further. */
export async function load(reader: EntryReader, entry: Entry, room: Room): Promise<Uint8Array | Verdict> {
  if (entry.size === 0) return fault(EMPTY_FILE, 'The file is empty.');
  let bytes: Uint8Array | undefined;
  let length = 0;
  let text: { form: TextForm; otherwise: Verdict } | undefined;
  try {
    for await (const chunk of reader.chunks(entry)) {
      if (!bytes) {
        const format = sniff(chunk);
        if (format !== 'protobuf') {
          const otherwise = verdictOn(format, chunk);
          const form = otherwise.kind === 'fault' && textFormOf(otherwise.head ?? '');
          if (!form) return otherwise;
          text = { form, otherwise };
        }
      }
      // A compressed file does not say how much it holds.
      const needed = Math.max(entry.size, length + chunk.length);
      if (needed > LARGEST_SNAPSHOT)
        throw new Error(`it is over the limit of ${LARGEST_SNAPSHOT >> 20} MB for a snapshot`);
      if (!bytes || needed > bytes.length) {
        const larger = room(bytes ? Math.min(2 * needed, LARGEST_SNAPSHOT) : needed);
        if (bytes) larger.set(bytes.subarray(0, length));
        bytes = larger;
      }
      bytes.set(chunk, length);
      length += chunk.length;
    }
    if (bytes && text) return (await fromText(bytes.subarray(0, length), text.form)) ?? text.otherwise;
  } catch (error) {
    if (error instanceof WireError) return undecodable(error);
    return fault(UNREADABLE_FILE, `The file cannot be read: ${messageOf(error)}.`);
  }
  return bytes?.subarray(0, length) ?? fault(EMPTY_FILE, 'The file is empty.');
}

async function fromText(bytes: Uint8Array, form: TextForm): Promise<Uint8Array | null> {
  const { toProtobuf } = await import('../../realtime/encodings/convert');
  const converted = toProtobuf(new TextDecoder(utf16Order(bytes) ?? 'utf-8').decode(bytes), form);
  // The writer shares its memory between messages, and the Inspector takes a snapshot's memory away.
  return converted && new Uint8Array(converted);
}

function verdictOn(format: Exclude<Format, 'protobuf'>, start: Uint8Array): Verdict {
  if (format === 'zip' || format === 'tar') return { kind: 'archive' };
  if (format === 'workspace') return { kind: 'workspace' };
  const unsupported = unsupportedFormatOf(start);
  if (unsupported)
    return fault(UNREADABLE_FILE, `The file is in the ${unsupported} format, which is not supported.`);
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
