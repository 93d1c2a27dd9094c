/** A job's trails as flat arrays, which cross between threads many times quicker than objects do. */
import { getOrAdd, groupBy, sumOf } from '../../base/collections';
import { type Subject, subjectWithKey } from '../../realtime/subject';
import type { Trail } from '../../trails/reader';
import { type PackedTrails, TRAIL_KINDS } from '../../trails/trail';

export interface FlatTrails {
  /** The keys of their subjects. */
  subjects: string[];
  /** For each trail, and then for each of its pieces, its fields in the order in which `trailsFrom` reads them. */
  numbers: Float64Array<ArrayBuffer>;
  /** Those of the pieces, end to end. */
  bytes: Uint8Array<ArrayBuffer>;
}

type Piece = Trail['pieces'][number];

/** Reading this many unwanted bytes from the scratch file is quicker than starting another read. */
const BRIDGED_GAP = 1 << 14;
const LONGEST_READ = 1 << 20;

/** `pieces` are those to send of each trail, and `numberOf` names their shards. Their bytes go into `spare`, if they fit. */
export function flatten(
  trails: readonly Trail[],
  pieces: readonly Piece[][],
  numberOf: (shard: PackedTrails) => number,
  spare: ArrayBuffer,
): FlatTrails {
  const numbers: number[] = [];
  const subjects: string[] = [];
  const places = new Map<Subject, number>();
  trails.forEach(({ kind, subject, key, twins, twin, first, last }, at) => {
    const place = getOrAdd(places, subject, () => subjects.push(key) - 1);
    numbers.push(TRAIL_KINDS.indexOf(kind), place, twins, twin, first, last, pieces[at].length);
    for (const { packed, offset, clockShift = 0, first, last, start, end } of pieces[at])
      numbers.push(numberOf(packed), offset, clockShift, first, last, end - start);
  });
  return { subjects, numbers: new Float64Array(numbers), bytes: bytesOf(pieces.flat(), spare) };
}

function bytesOf(pieces: readonly Piece[], spare: ArrayBuffer): Uint8Array<ArrayBuffer> {
  const length = sumOf(pieces, ({ start, end }) => end - start);
  const bytes = new Uint8Array(length <= spare.byteLength ? spare : new ArrayBuffer(2 * length), 0, length);
  let used = 0;
  const copies = pieces.map(({ packed, start, end }) => ({ packed, start, end, to: (used += end - start) }));
  for (const [packed, own] of groupBy(copies, (copy) => copy.packed)) {
    own.sort((a, b) => a.start - b.start);
    for (let from = 0, next = 1; from < own.length; from = next++) {
      const origin = own[from].start;
      while (
        next < own.length &&
        own[next].start - own[next - 1].end <= BRIDGED_GAP &&
        own[next].end - origin <= LONGEST_READ
      )
        next++;
      const read = packed.bytes.subarray(origin, own[next - 1].end);
      for (const { start, end, to } of own.slice(from, next))
        bytes.set(read.subarray(start - origin, end - origin), to - (end - start));
    }
  }
  return bytes;
}

/** `shards` has each shard's dictionaries by its number. */
export function trailsFrom(
  { subjects: keys, numbers, bytes }: FlatTrails,
  shards: ReadonlyMap<number, PackedTrails>,
): Trail[] {
  const subjects = keys.map(subjectWithKey);
  const filled = new Map<number, PackedTrails>();
  let [at, used] = [0, 0];
  const next = (): number => numbers[at++];
  const nextPiece = (): Piece => {
    const shard = next();
    return {
      packed: getOrAdd(filled, shard, () => ({ ...shards.get(shard)!, bytes })),
      offset: next() | 0,
      clockShift: next(),
      first: next() | 0,
      last: next() | 0,
      start: used,
      end: (used += next() | 0),
    };
  };
  const trails: Trail[] = [];
  while (at < numbers.length) {
    const kind = TRAIL_KINDS[next()];
    const place = next();
    trails.push({
      kind,
      subject: subjects[place],
      key: keys[place],
      twins: next() | 0,
      twin: next() | 0,
      first: next() | 0,
      last: next() | 0,
      pieces: Array.from({ length: next() }, nextPiece),
    });
  }
  return trails;
}
