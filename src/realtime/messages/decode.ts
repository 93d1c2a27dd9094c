/**
 * The general decoder: any declared message in full, as plain objects. It walks the declaration over protobufjs's
 * reader, as protobufjs's own reflection compiles code at run time, which the page's security policy forbids.
 * protobufjs is too large for the first screen, so import this only from code that loads on demand.
 */
import protobuf from 'protobufjs/minimal.js';
import { attempt, BYTES, FIXED_32, FIXED_64, notAField, overrun, VARINT, WireError } from '../wire';
import { ENUMS, FIRST_EXTENSION, MESSAGES } from '.';
import type { Field, Message, MessageName, UnknownValue } from '.';

type Tree = Record<string, unknown>;
type Reader = protobuf.Reader;
type Read = (reader: Reader) => unknown;

interface FieldPlan {
  name: string;
  type: string;
  repeated: boolean;
  wireType: number;
  /** Absent for a message. */
  read?: Read;
}

interface Manner {
  /** For extensions, where a field of the wrong kind means that the number is someone else's. */
  strict?: boolean;
  /** The name of a field to step over. */
  skipped?: string;
}

/** Bytes of an unknown field may look like messages to any depth. The spec itself nests six deep. */
const DEEPEST_UNKNOWN = 8;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const numberOf = (value: protobuf.Long | number): number =>
  typeof value === 'number'
    ? value
    : new protobuf.util.LongBits(value.low, value.high).toNumber(value.unsigned);

/** The shortest decimal that is the same 32-bit float: 40.7, not 40.70000076293945. */
function float(reader: Reader): number {
  const value = reader.float();
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** Reads a length, and gives the position at which that field ends. */
function endOfField(reader: Reader): number {
  const end = reader.uint32() + reader.pos;
  if (end > reader.len) throw overrun(reader.buf, reader.pos, end, reader.len);
  return end;
}

function bytesOf(reader: Reader): Uint8Array {
  const end = endOfField(reader);
  return reader.buf.subarray(reader.pos, (reader.pos = end));
}

function text(reader: Reader): string {
  const end = endOfField(reader);
  return protobuf.util.utf8.read(reader.buf, reader.pos, (reader.pos = end));
}

const READERS: Record<string, [wireType: number, read: Read] | undefined> = {
  string: [BYTES, text],
  bool: [VARINT, (reader) => reader.bool()],
  int32: [VARINT, (reader) => reader.int32()],
  uint32: [VARINT, (reader) => reader.uint32()],
  int64: [VARINT, (reader) => numberOf(reader.int64())],
  uint64: [VARINT, (reader) => numberOf(reader.uint64())],
  float: [FIXED_32, float],
  double: [FIXED_64, (reader) => reader.double()],
};
for (const [type, values] of Object.entries(ENUMS)) {
  const names = new Map<number, string>(Object.entries(values).map(([name, value]) => [value, name]));
  READERS[type] = [
    VARINT,
    (reader) => {
      const value = reader.int32();
      return names.get(value) ?? value;
    },
  ];
}

function planOf(fields: Record<string, Field>): Map<number, FieldPlan> {
  const plan = new Map<number, FieldPlan>();
  for (const [name, [number, type, label]] of Object.entries(fields)) {
    const [wireType, read] = READERS[type] ?? [BYTES];
    if (!plan.has(number)) plan.set(number, { name, type, repeated: label === 'repeated', wireType, read });
  }
  return plan;
}

const PLANS = Object.fromEntries(Object.entries(MESSAGES).map(([name, fields]) => [name, planOf(fields)]));

function printable(bytes: Uint8Array): string | undefined {
  // A leading line feed is far more often the tag of field 1.
  if (bytes[0] === 10 || bytes.some((byte) => byte < 32 && byte !== 10 && byte !== 13)) return undefined;
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Calls `readField` for each tag up to `end`. What protobufjs throws at bad bytes becomes a WireError. */
function readFields(reader: Reader, end: number, readField: (tag: number) => void): void {
  const outerEnd = reader.len;
  reader.len = end;
  try {
    while (reader.pos < end) readField(reader.uint32());
  } catch (error) {
    if (error instanceof WireError) throw error;
    throw error instanceof RangeError
      ? overrun(reader.buf, reader.pos, end + 1, end)
      : new WireError('malformed', `the number before byte ${reader.pos} is too long`);
  } finally {
    reader.len = outerEnd;
  }
}

function guessBytes(bytes: Uint8Array, depth: number): UnknownValue {
  const asMessage = (): Tree => {
    const reader = new protobuf.Reader(bytes);
    const tree: Tree = {};
    readFields(reader, bytes.length, (tag) => keepUnknown(reader, tag, tree, depth + 1));
    return tree;
  };
  return (
    printable(bytes) ??
    (depth < DEEPEST_UNKNOWN ? (attempt(asMessage) as UnknownValue | undefined) : undefined) ?? {
      hex: Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(''),
    }
  );
}

function keepUnknown(reader: Reader, tag: number, tree: Tree, depth: number): void {
  const wireType = tag < 8 ? -1 : tag & 7;
  let value: UnknownValue;
  if (wireType === VARINT) value = numberOf(reader.int64());
  else if (wireType === FIXED_32) value = float(reader);
  else if (wireType === FIXED_64) value = reader.double();
  else if (wireType === BYTES) value = guessBytes(bytesOf(reader), depth);
  else throw notAField(reader.pos - 1);
  const earlier = tree[tag >>> 3];
  if (Array.isArray(earlier)) earlier.push(value);
  else tree[tag >>> 3] = earlier === undefined ? value : [earlier, value];
}

function readMessage(reader: Reader, end: number, type: string, tree: Tree, manner: Manner): void {
  const plan = PLANS[type];
  readFields(reader, end, (tag) => {
    const field = plan.get(tag >>> 3);
    if (field?.wireType === (tag & 7)) {
      if (field.name === manner.skipped) reader.skipType(field.wireType);
      else if (tag >>> 3 < FIRST_EXTENSION) readField(reader, field, tree, manner);
      else if (!readExtension(reader, field, tree)) keepUnknown(reader, tag, tree, 0);
    } else if (field && manner.strict) throw new WireError('malformed', `${field.name} is of another type`);
    else keepUnknown(reader, tag, tree, 0);
  });
}

function readField(
  reader: Reader,
  { name, type, repeated, read }: FieldPlan,
  tree: Tree,
  manner: Manner,
): void {
  // Protobuf merges a single message that is written twice.
  const value = read ? read(reader) : repeated ? {} : (tree[name] ?? {});
  if (repeated) ((tree[name] ??= []) as unknown[]).push(value);
  else tree[name] = value;
  if (!read) readMessage(reader, endOfField(reader), type, value as Tree, manner);
}

function readExtension(reader: Reader, field: FieldPlan, tree: Tree): boolean {
  const start = reader.pos;
  const extended = attempt(() => {
    // Apart from the tree, which must not keep half of what proves to be someone else's.
    const copy = { [field.name]: tree[field.name] };
    readField(reader, field, copy, { strict: true });
    return Object.assign(tree, copy);
  });
  if (!extended) reader.pos = start;
  return extended !== undefined;
}

/**
 * Gives only the fields present, enums by name, and undeclared fields under their numbers.
 * Throws a WireError for bytes that are not protobuf.
 */
export function decodeMessage<Name extends MessageName>(bytes: Uint8Array, typeName: Name): Message<Name> {
  const tree: Tree = {};
  readMessage(new protobuf.Reader(bytes), bytes.length, typeName, tree, {});
  return tree as Message<Name>;
}

/** An entity without its stop times, which are most of a snapshot. Of a damaged one, what precedes the damage. */
export function decodeOutline(entity: Uint8Array): Message<'FeedEntity'> {
  const tree: Tree = {};
  attempt(() =>
    readMessage(new protobuf.Reader(entity), entity.length, 'FeedEntity', tree, {
      skipped: 'stop_time_update',
    }),
  );
  return tree as Message<'FeedEntity'>;
}
