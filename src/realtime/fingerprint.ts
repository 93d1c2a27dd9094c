/** A few facts about each snapshot: enough to tell which feed it is from, and to put it in order. */
import { getOrAdd, resized } from '../base/collections';
import { hashText } from '../base/hash';
import { VarintReader } from '../base/varint';
import { hashParts } from './decoder';
import { reportedAt, type TimeSource } from './encodings/guessTime';
import type { Snapshot } from './snapshot';

import { type Subject, tripNameOf, vehicleOf } from './subject';

export interface Fingerprint {
  /** Unix seconds. */
  time: number;
  /** Where the time comes from, if not from the header. */
  datedBy?: TimeSource;
  /** The latest timestamp of its entities, or 0. */
  reportedAt?: number;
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
  const [headerHash, bodyHash] = hashParts(bytes, bodyStart);
  return { hash: headerHash ^ bodyHash, bodyHash };
}

export class Fingerprinter {
  /** By subject: its hash, and its route's number among `routeIds`. */
  private hashes = new Int32Array();
  private routeNumbers = new Int32Array();
  private learned = 0;
  private readonly routeIds = new Map<string, number>();
  private previous: Fingerprint | undefined;

  constructor(private readonly subjects: readonly Subject[]) {}

  of(snapshot: Snapshot, { hash, bodyHash }: Hashes): Fingerprint {
    this.learnNewSubjects();
    const hasRoute = new Uint8Array(this.routeIds.size);
    const trips: number[] = [];
    this.sample(snapshot.updates, hasRoute, trips);
    this.sample(snapshot.positions, hasRoute, trips);
    const routes = [...this.routeIds.keys()].filter((id, number) => id !== '' && hasRoute[number]);
    return (this.previous = {
      time: snapshot.time,
      reportedAt: reportedAt(snapshot),
      hash,
      bodyHash,
      entities: snapshot.entities.length,
      holds: snapshot.entities.reduce((holds, entity) => holds | entity.holds, 0),
      differential: snapshot.header?.incrementality === 1,
      nyct: snapshot.header?.nyct ?? false,
      routes: shared(routes.sort(), this.previous?.routes),
      trips: shared(trips, this.previous?.trips),
    });
  }

  private sample(reports: readonly { subject: number }[], hasRoute: Uint8Array, trips: number[]): void {
    let greatest = trips.length < SAMPLED_TRIPS ? Infinity : trips[SAMPLED_TRIPS - 1];
    for (let at = 0; at < reports.length; at++) {
      const { subject } = reports[at];
      hasRoute[this.routeNumbers[subject]] = 1;
      if (this.hashes[subject] >= greatest) continue;
      keepSmallest(trips, this.hashes[subject]);
      if (trips.length === SAMPLED_TRIPS) greatest = trips[SAMPLED_TRIPS - 1];
    }
  }

  private learnNewSubjects(): void {
    const { subjects, routeIds } = this;
    if (subjects.length > this.hashes.length) {
      this.hashes = resized(this.hashes, 2 * subjects.length);
      this.routeNumbers = resized(this.routeNumbers, 2 * subjects.length);
    }
    for (; this.learned < subjects.length; this.learned++) {
      const at = this.learned;
      this.hashes[at] = hashOf(subjects[at]);
      this.routeNumbers[at] = getOrAdd(routeIds, subjects[at].routeId, () => routeIds.size);
    }
  }
}

function hashOf(subject: Subject): number {
  // 30 bits stay a small integer, which takes no allocation.
  return (
    hashText(`${subject.routeId} ${tripNameOf(subject) || vehicleOf(subject) || subject.entityId}`) >>> 2
  );
}

function keepSmallest(sorted: number[], value: number): void {
  if (sorted.includes(value)) return;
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
