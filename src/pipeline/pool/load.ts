/** Turns an entry into the bytes of a snapshot. Of any other file it gives the start, to tell its format by. */
import type { Blobs, Entry } from '../../archive/entry';
import { EntryReader } from '../../archive/read';
import { type Content, sniff } from '../../archive/sniff';
import { messageOf } from '../../base/errors';
import { LARGEST_SNAPSHOT } from '../../base/limits';
import {
  hasSecondRecord,
  startsWithRecords,
  type TextForm,
  textFormOf,
} from '../../realtime/encodings/detect';
import { WireError } from '../../realtime/wire';
import { utf16Order } from '../../schedule/encoding';
import {
  EMPTY_FILE,
  MALFORMED_SNAPSHOT,
  TRAILING_BYTES,
  TRUNCATED_SNAPSHOT,
  UNREADABLE_FILE,
} from '../../validation/inputRules';
import type { Rule } from '../../validation/rule';

/** The start of a file that is no snapshot, out of any compression. */
export interface FileHead {
  kind: 'other';
  content: Content;
  bytes: Uint8Array;
  /** The same as text, or empty where the file is not plain text. */
  text: string;
  /** Whether it is JSON Lines, which can begin just as a snapshot does. */
  hasRecords?: boolean;
}

/** Why a file cannot be read, or a snapshot cannot be used. */
export interface ReadFailure {
  kind: 'failure';
  /** Of its rule. */
  code: string;
  details: string;
}

/** Gives memory of at least this size. */
type Room = (size: number) => Uint8Array;

const HEAD_LENGTH = 4096;
const WIRE_RULES = { truncated: TRUNCATED_SNAPSHOT, trailing: TRAILING_BYTES, malformed: MALFORMED_SNAPSHOT };

export const failure = ({ code }: Rule, details: string): ReadFailure => ({ kind: 'failure', code, details });

export const undecodable = (error: WireError): ReadFailure =>
  failure(WIRE_RULES[error.fault], `The snapshot cannot be decoded: ${error.message}.`);

/** The bytes of a snapshot, as protobuf. Anything else is known by its first chunk, and not read further. */
export async function load(
  reader: EntryReader,
  entry: Entry,
  room: Room,
): Promise<Uint8Array | FileHead | ReadFailure> {
  if (entry.size === 0) return failure(EMPTY_FILE, 'The file is empty.');
  let bytes: Uint8Array | undefined;
  let length = 0;
  let text: { form: TextForm; head: FileHead } | undefined;
  try {
    for await (const chunk of reader.chunks(entry)) {
      if (!bytes) {
        const content = sniff(chunk);
        if (content !== 'protobuf') {
          const head = headOf(content, chunk);
          if (startsWithRecords(head.text)) return { ...head, hasRecords: true };
          const form = textFormOf(head.text);
          if (!form) return head;
          text = { form, head };
        }
      }
      // A compressed file does not say how much it holds.
      const needed = Math.max(entry.size, length + chunk.length);
      if (needed > LARGEST_SNAPSHOT)
        throw new Error(`it is over the limit of ${LARGEST_SNAPSHOT >> 20} MB for a snapshot`);
      if (!bytes || needed > bytes.length) {
        // Each step copies all that has come, and room that is never written takes no memory.
        const larger = room(bytes ? Math.min(4 * needed, LARGEST_SNAPSHOT) : needed);
        if (bytes) larger.set(bytes.subarray(0, length));
        bytes = larger;
      }
      bytes.set(chunk, length);
      length += chunk.length;
      if (text?.form === 'json' && hasSecondRecord(bytes.subarray(0, length)))
        return { ...text.head, hasRecords: true };
    }
    if (bytes && text) return (await fromText(bytes.subarray(0, length), text.form)) ?? text.head;
  } catch (error) {
    if (error instanceof WireError) return undecodable(error);
    return failure(UNREADABLE_FILE, `The file cannot be read: ${messageOf(error)}.`);
  }
  return bytes?.subarray(0, length) ?? failure(EMPTY_FILE, 'The file is empty.');
}

async function fromText(bytes: Uint8Array, form: TextForm): Promise<Uint8Array | null> {
  const { toProtobuf } = await import('../../realtime/encodings/convert');
  const converted = toProtobuf(new TextDecoder(utf16Order(bytes) ?? 'utf-8').decode(bytes), form);
  // The writer shares its memory between messages, and the Inspector takes a snapshot's memory away.
  return converted && new Uint8Array(converted);
}

function headOf(content: Content, chunk: Uint8Array): FileHead {
  const bytes = chunk.slice(0, HEAD_LENGTH);
  const encoding = content === 'text' || content === 'binary' ? utf16Order(bytes) : null;
  const isText = content === 'text' || encoding !== null;
  return {
    kind: 'other',
    content,
    bytes,
    text: isText ? new TextDecoder(encoding ?? 'utf-8').decode(bytes) : '',
  };
}

/** A snapshot as protobuf, in memory of its own. */
export async function loadSnapshot({ blobs, entry }: { blobs: Blobs; entry: Entry }): Promise<Uint8Array> {
  const content = await load(new EntryReader(blobs), entry, (size) => new Uint8Array(size));
  if (content instanceof Uint8Array) return content;
  throw new Error(content.kind === 'failure' ? content.details : 'The file is not a snapshot.');
}
