/** Decodes any declared message in full, as plain objects. The hot path has its own decoder. */
import { ENUMS, FIRST_EXTENSION, MESSAGES } from './messages';
import type { Field, Message, MessageName, UnknownValue } from './messages';
import { BYTES, FIXED_32, FIXED_64, VARINT, WireError, WireReader } from './wire';

type Tree = Record<string, unknown>;
type Read = (reader: WireReader, limit: number) => unknown;

interface FieldPlan {
  name: string;
  type: string;
  repeated: boolean;
  wireType: number;
  /** Absent for a message. */
  read?: Read;
}

const DEEPEST_UNKNOWN = 8;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** A negative value takes all ten bytes, more than a double holds exactly. */
function int64(reader: WireReader): number {
  const start = reader.at;
  const value = reader.unsigned();
  if (reader.at - start < 10) return value;
  const groups = reader.bytes.subarray(start, reader.at);
  const bits = groups.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  return Number(BigInt.asIntN(64, bits));
}

/** The shortest decimal that is the same 32-bit float: 40.7, not 40.70000076293945. */
function float(reader: WireReader): number {
  const value = reader.float();
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

function double(reader: WireReader): number {
  reader.at += 8;
  return reader.at <= reader.bytes.length ? reader.view.getFloat64(reader.at - 8, true) : NaN;
}

const READERS: Record<string, [wireType: number, read: Read] | undefined> = {
  string: [BYTES, (reader, limit) => reader.text(limit)],
  bool: [VARINT, (reader) => reader.unsigned() !== 0],
  int32: [VARINT, (reader) => reader.int32()],
  uint32: [VARINT, (reader) => reader.int32() >>> 0],
  int64: [VARINT, int64],
  uint64: [VARINT, (reader) => reader.unsigned()],
  float: [FIXED_32, float],
  double: [FIXED_64, double],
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

/** Gives undefined where the bytes are not what `read` expects. */
function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}

function printable(bytes: Uint8Array): string | undefined {
  // A leading line feed is far more often the tag of field 1.
  if (bytes[0] === 10 || bytes.some((byte) => byte < 32 && byte !== 10 && byte !== 13)) return undefined;
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function guessBytes(bytes: Uint8Array, depth: number): UnknownValue {
  const asMessage = (): Tree => {
    const reader = new WireReader(bytes);
    const tree: Tree = {};
    while (reader.at < bytes.length) keepUnknown(reader, reader.tag(), bytes.length, tree, depth + 1);
    reader.finish(bytes.length);
    return tree;
  };
  return (
    printable(bytes) ??
    (depth < DEEPEST_UNKNOWN ? (attempt(asMessage) as UnknownValue | undefined) : undefined) ?? {
      hex: Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(''),
    }
  );
}

function keepUnknown(reader: WireReader, tag: number, limit: number, tree: Tree, depth: number): void {
  const wireType = tag < 8 ? -1 : tag & 7;
  let value: UnknownValue;
  if (wireType === VARINT) value = int64(reader);
  else if (wireType === FIXED_32) value = float(reader);
  else if (wireType === FIXED_64) value = double(reader);
  else if (wireType === BYTES) {
    const end = reader.endOfField(limit);
    value = guessBytes(reader.bytes.subarray(reader.at, end), depth);
    reader.at = end;
  } else return reader.skip(tag, limit);
  const earlier = tree[tag >>> 3];
  if (Array.isArray(earlier)) earlier.push(value);
  else tree[tag >>> 3] = earlier === undefined ? value : [earlier, value];
}

/** `strict` is for extensions, where a field of the wrong kind means that the number is someone else's. */
function readMessage(reader: WireReader, end: number, type: string, tree: Tree, strict: boolean): Tree {
  const plan = PLANS[type];
  while (reader.at < end) {
    const tag = reader.tag();
    const field = plan.get(tag >>> 3);
    if (field?.wireType === (tag & 7)) {
      if (tag >>> 3 < FIRST_EXTENSION) readField(reader, end, field, tree, strict);
      else if (!readExtension(reader, end, field, tree)) keepUnknown(reader, tag, end, tree, 0);
    } else if (field && strict) throw new WireError('malformed', `${field.name} is of another type`);
    else keepUnknown(reader, tag, end, tree, 0);
  }
  reader.finish(end);
  return tree;
}

function readField(reader: WireReader, limit: number, field: FieldPlan, tree: Tree, strict: boolean): void {
  const { name, type, repeated, read } = field;
  // Protobuf merges a single message that is written twice.
  const value = read
    ? read(reader, limit)
    : readMessage(
        reader,
        reader.endOfField(limit),
        type,
        repeated ? {} : ((tree[name] ?? {}) as Tree),
        strict,
      );
  if (repeated) ((tree[name] ??= []) as unknown[]).push(value);
  else tree[name] = value;
}

function readExtension(reader: WireReader, limit: number, field: FieldPlan, tree: Tree): boolean {
  const start = reader.at;
  const fits = attempt(() => {
    readField(reader, limit, field, tree, true);
    return true;
  });
  if (!fits) reader.at = start;
  return fits ?? false;
}

/**
 * Gives only the fields present, enums by name, and undeclared fields under their numbers.
 * Throws a WireError for bytes that are not protobuf.
 */
export function decodeMessage<Name extends MessageName>(bytes: Uint8Array, typeName: Name): Message<Name> {
  return readMessage(new WireReader(bytes), bytes.length, typeName, {}, false) as Message<Name>;
}
