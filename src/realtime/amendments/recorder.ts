/** Keeps what a shard's snapshots add to the schedule: stops, shapes, trip modifications and scheduled times. */
import { addTo } from '../../base/collections';
import { EntityRecorder, type RecordedEntities } from '../alerts/recorder';
import type { SnapshotDecoder } from '../decoder';
import { HAS_SCHEDULED_TIME, HOLDS_OTHER, type Snapshot, toSeconds, type TripUpdate } from '../snapshot';
import { type Subject, TRIP_RELATIONSHIP, tripNameOf, vehicleOf } from '../subject';
import type { Span } from '../timeline';
import { attempt, BYTES, forEachField, tagOf, VARINT } from '../wire';

/** A FeedEntity's `shape`, `stop` and `trip_modifications`. */
const AMENDING_FIELDS = [6, 7, 8];

/** The `scheduled_time`s of one call, the same in the snapshots `first` to `last`. `NaN` where absent. */
export interface ScheduledCall extends Span {
  stopId: string;
  sequence: number;
  arrival: number;
  departure: number;
}

export interface RecordedAmendments {
  entities: RecordedEntities;
  /** By `journeyOf` their trip. */
  calls: Map<string, ScheduledCall[]>;
}

export const journeyOf = (subject: Subject): string =>
  [tripNameOf(subject) || vehicleOf(subject), subject.startDate, subject.startTime].join('\n');

const { ADDED, DUPLICATED, NEW, REPLACEMENT } = TRIP_RELATIONSHIP;

/** The reference forbids `scheduled_time` on other trips. ADDED is the older name of NEW. */
const mayHaveOwnTimes = ({ relationship }: Subject): boolean =>
  relationship === NEW ||
  relationship === REPLACEMENT ||
  relationship === DUPLICATED ||
  relationship === ADDED;

export class AmendmentRecorder {
  private readonly entities = new EntityRecorder(HOLDS_OTHER, AMENDING_FIELDS);
  private readonly calls = new Map<string, ScheduledCall[]>();
  /** By journey, the calls of the snapshot before, which most snapshots repeat. */
  private open = new Map<string, ScheduledCall[]>();
  private count = 0;

  constructor(private readonly decoder: SnapshotDecoder) {}

  add(snapshot: Snapshot): void {
    this.entities.add(snapshot);
    const index = this.count++;
    const before = this.open;
    this.open = new Map();
    for (const update of snapshot.updates) {
      const subject = this.decoder.subjects.all[update.subject];
      if (!mayHaveOwnTimes(subject)) continue;
      const journey = journeyOf(subject);
      for (const call of this.callsOf(update, snapshot, index)) {
        const known = before.get(journey)?.find((other) => isSame(other, call));
        if (known) known.last = index;
        else addTo(this.calls, journey, call);
        addTo(this.open, journey, known ?? call);
      }
    }
  }

  /** Nothing for an ordinary feed. */
  finish(): RecordedAmendments | undefined {
    const entities = this.entities.finish();
    return entities.sightings.length + this.calls.size > 0 ? { entities, calls: this.calls } : undefined;
  }

  private callsOf(
    { entity, from, to }: TripUpdate,
    { bytes, stopTimes }: Snapshot,
    index: number,
  ): ScheduledCall[] {
    if (!stopTimes.flags.subarray(from, to).some((flags) => flags & HAS_SCHEDULED_TIME)) return [];
    const times = attempt(() => scheduledTimesOf(bytes.subarray(entity.start, entity.end))) ?? [];
    return times.slice(0, to - from).flatMap(([arrival, departure], at) => {
      const [stop, sequence] = [stopTimes.stop[from + at], stopTimes.sequence[from + at]];
      const stopId = stop < 0 ? '' : this.decoder.strings.text(stop);
      return arrival || departure ? { stopId, sequence, arrival, departure, first: index, last: index } : [];
    });
  }
}

const isSame = (a: ScheduledCall, b: ScheduledCall): boolean =>
  a.sequence === b.sequence &&
  a.stopId === b.stopId &&
  Object.is(a.arrival, b.arrival) &&
  Object.is(a.departure, b.departure);

function messagesIn(message: Uint8Array, field: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  forEachField(message, (tag, reader) => {
    if (tag === tagOf(field, BYTES)) found.push(reader.field());
  });
  return found;
}

/** For each stop time of a FeedEntity's trip update, those of its arrival and its departure. */
function scheduledTimesOf(entity: Uint8Array): number[][] {
  const stopTimes = messagesIn(entity, 3).flatMap((update) => messagesIn(update, 2));
  return stopTimes.map((stopTime) =>
    [2, 3].map((field) => {
      let time = NaN;
      for (const event of messagesIn(stopTime, field))
        forEachField(event, (tag, reader) => {
          if (tag === tagOf(4, VARINT)) time = toSeconds(reader.unsigned()) || NaN;
        });
      return time;
    }),
  );
}
