/** Writes a loosely spelled tree of values as a FeedMessage, by the declaration in `../messages`. */
import protobuf from 'protobufjs/minimal.js';
import { ENUMS, type Field, MESSAGES } from '../messages';
import { BYTES, FIXED_32, FIXED_64, tagOf, VARINT, WireError } from '../wire';

export type Tree = Record<string, unknown>;
type Writer = protobuf.Writer;

export const isTree = (value: unknown): value is Tree =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** One spelling for snake, camel and Pascal case, and for an extension's full name. */
export const plainName = (name: string): string =>
  name
    .slice(name.lastIndexOf('.') + 1)
    .replace(/[^a-z\d]/gi, '')
    .toLowerCase();

/** .NET's generated classes name lists in the plural. */
const pluralOf = (name: string): string => name.replace(/y$/, 'ie') + 's';

function spellingsOf(fields: Record<string, Field>): Map<string, Field> {
  const spellings = new Map<string, Field>();
  for (const [name, field] of Object.entries(fields).reverse()) {
    spellings.set(name, field).set(plainName(name), field).set(String(field[0]), field);
    if (field[2] === 'repeated') spellings.set(pluralOf(plainName(name)), field);
  }
  return spellings;
}

const FIELDS = new Map(Object.entries(MESSAGES).map(([type, fields]) => [type, spellingsOf(fields)]));
const VALUES = new Map(
  Object.entries(ENUMS).map(([type, values]) => [
    type,
    new Map<string, number>(Object.entries(values).map(([name, value]) => [plainName(name), value])),
  ]),
);
VALUES.get('TripRelationship')!.set('cancelled', ENUMS.TripRelationship.CANCELED);

const RANGES: Record<string, [least: number, most: number]> = {
  int32: [-(2 ** 31), 2 ** 31 - 1],
  uint32: [-(2 ** 31), 2 ** 32 - 1],
  int64: [-(2 ** 63), 2 ** 63],
  uint64: [-(2 ** 63), 2 ** 64],
};
const LONGEST_QUOTE = 40;

/** Gathers its place as it passes up through the messages that hold the value. */
class BadValue extends Error {
  readonly place: string[] = [];

  constructor(value: unknown, wanted: string) {
    const given =
      typeof value === 'object'
        ? `${Array.isArray(value) ? 'a list' : 'an object'}`
        : JSON.stringify(value).slice(0, LONGEST_QUOTE);
    super(`is ${given}, not ${wanted}`);
  }
}

function numberOf(value: unknown): number {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') {
    const sign = value.startsWith('-') ? -1 : 1;
    if (/^-?inf(inity)?$/i.test(value)) return sign * Infinity;
    if (!Number.isNaN(Number(value)) || /^-?nan$/i.test(value)) return Number(value);
  }
  throw new BadValue(value, 'a number');
}

function integerOf(value: unknown, type: string): number {
  const number = Math.trunc(numberOf(value));
  const [least, most] = RANGES[type];
  if (!(number >= least && number <= most)) throw new BadValue(value, `within the range of ${type}`);
  return number;
}

function booleanOf(value: unknown): boolean {
  const word = typeof value === 'object' ? '' : String(value);
  if (!/^(true|t|1|false|f|0)$/i.test(word)) throw new BadValue(value, 'true or false');
  return /^[t1]/i.test(word);
}

function writeValue(writer: Writer, [number, type]: Field, value: unknown): void {
  if (value === null) return;
  const tagged = (wireType: number): Writer => writer.uint32(tagOf(number, wireType));
  const names = VALUES.get(type);
  if (type === 'string') {
    if (typeof value === 'object') throw new BadValue(value, 'text');
    tagged(BYTES).string(String(value));
  } else if (typeof value === 'string' && value.trim() === '') return;
  else if (FIELDS.has(type)) {
    const isBareText = type === 'TranslatedString' && typeof value === 'string';
    const tree = isBareText ? { translation: { text: value } } : value;
    if (!isTree(tree)) throw new BadValue(value, `a ${type}`);
    writeMessage(tagged(BYTES).fork(), type, tree);
    writer.ldelim();
  } else if (names) {
    const isName = typeof value === 'string' && /^[a-z]/i.test(value);
    const known = isName ? names.get(plainName(value)) : integerOf(value, 'int32');
    // As in protobuf, a value from a later version of the spec counts as absent.
    if (known !== undefined) tagged(VARINT).int32(known);
  } else if (type === 'bool') tagged(VARINT).bool(booleanOf(value));
  else if (type === 'float') tagged(FIXED_32).float(numberOf(value));
  else if (type === 'double') tagged(FIXED_64).double(numberOf(value));
  else if (type.endsWith('64')) tagged(VARINT).int64(integerOf(value, type));
  else if (type === 'int32') tagged(VARINT).int32(integerOf(value, type));
  else tagged(VARINT).uint32(integerOf(value, type));
}

/** No declared message holds itself, so the declaration bounds the depth. */
function writeMessage(writer: Writer, type: string, tree: Tree): void {
  const fields = FIELDS.get(type)!;
  const present: [Field, string][] = [];
  for (const key in tree) {
    const field = fields.get(key) ?? fields.get(plainName(key));
    if (field) present.push([field, key]);
  }
  // In the order of their numbers, as encoders write them, so that a copy in another encoding is known as one.
  for (const [field, key] of present.sort((a, b) => a[0][0] - b[0][0])) {
    const given = tree[key];
    let at = 0;
    try {
      if (!Array.isArray(given)) writeValue(writer, field, given);
      else for (; at < given.length; at++) writeValue(writer, field, given[at]);
    } catch (error) {
      if (error instanceof BadValue) error.place.unshift(Array.isArray(given) ? `${key}[${at}]` : key);
      throw error;
    }
  }
}

/** Undeclared fields are dropped. Throws a WireError that names the place of a value of the wrong kind. */
export function encodeFeedMessage(tree: Tree): Uint8Array {
  const writer = new protobuf.Writer();
  try {
    writeMessage(writer, 'FeedMessage', tree);
  } catch (error) {
    if (!(error instanceof BadValue)) throw error;
    throw new WireError('malformed', `${error.place.join('.')} ${error.message}`);
  }
  return writer.finish();
}
