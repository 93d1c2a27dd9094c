/** A few facts about each snapshot: enough to tell which feed it is from, and to put it in order. */
import { hashText } from '../base/hash';
import { VarintReader } from '../base/varint';
import type { Snapshot } from './snapshot';
import { stopTimeDecoder } from './stopTimeDecoder';
import { type Subject, tripNameOf, vehicleOf } from './subject';

export interface Fingerprint {
  /** Unix seconds. */
  time: number;
  /** Of the whole content, and of all that follows the header. */
  hash: number;
  bodyHash: number;
  entities: number;
  /** The HOLDS bits of all its entities. */
  holds: number;
  differential: boolean;
  nyct: boolean;
  /** Its route IDs, sorted. */
  routes: readonly string[];
  /** The smallest hashes of its trips' names. Snapshots of one feed that are near in time share some. */
  trips: readonly number[];
}

/** Two snapshots that have half their trips in common share one of this many, 255 times in 256. */
const SAMPLED_TRIPS = 8;

type Hashes = Pick<Fingerprint, 'hash' | 'bodyHash'>;

export function hashesOf(bytes: Uint8Array): Hashes {
  const reader = new VarintReader(bytes, 1);
  const bodyStart = bytes[0] === 0x0a ? Math.min(reader.unsigned() + reader.at, bytes.length) || 0 : 0;
  const [headerHash, bodyHash] = stopTimeDecoder().hashes(bytes, bodyStart);
  return { hash: headerHash ^ bodyHash, bodyHash };
}

export class Fingerprinter {
  private readonly hashes: number[] = [];
  private previous: Fingerprint | undefined;

  constructor(private readonly subjects: readonly Subject[]) {}

  of(snapshot: Snapshot, { hash, bodyHash }: Hashes): Fingerprint {
    const routes = new Set<string>();
    const trips: number[] = [];
    for (const reports of [snapshot.updates, snapshot.positions]) {
      for (const { subject } of reports) {
        routes.add(this.subjects[subject].routeId);
        keepSmallest(trips, (this.hashes[subject] ??= hashOf(this.subjects[subject])));
      }
    }
    routes.delete('');
    return (this.previous = {
      time: snapshot.time,
      hash,
      bodyHash,
      entities: snapshot.entities.length,
      holds: snapshot.entities.reduce((holds, entity) => holds | entity.holds, 0),
      differential: snapshot.header?.incrementality === 1,
      nyct: snapshot.header?.nyct ?? false,
      routes: shared([...routes].sort(), this.previous?.routes),
      trips: shared(trips, this.previous?.trips),
    });
  }
}

function hashOf(subject: Subject): number {
  // 30 bits stay a small integer, which takes no allocation.
  return (
    hashText(`${subject.routeId} ${tripNameOf(subject) || vehicleOf(subject) || subject.entityId}`) >>> 2
  );
}

function keepSmallest(sorted: number[], value: number): void {
  if (value >= sorted[SAMPLED_TRIPS - 1] || sorted.includes(value)) return;
  let at = Math.min(sorted.length, SAMPLED_TRIPS - 1);
  for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
  sorted[at] = value;
}

/** A month has a million snapshots, and most have the same lists as the one before. */
function shared<Value>(list: readonly Value[], previous: readonly Value[] | undefined): readonly Value[] {
  return previous?.length === list.length && list.every((value, at) => value === previous[at])
    ? previous
    : list;
}
