/** Finished runs in the form in which they leave a thread, and are kept for the next drop. */
import { type Packed, Packer, Unpacker } from '../../base/packing';
import type { Trail } from '../../trails/reader';
import type { TripWithEvents } from '../calls/tripRecord';
import { type PackedEvents, packEvents } from '../events/packedEvents';
import type { Source, Trip } from '../events/trip';
import { TRIP_STATUSES } from '../events/vocabulary';
import type { Detour, Match } from '../matching/match';
import type { TracedStream } from '../streams/traced';
import type { Scene } from './job';

export interface Finished extends TripWithEvents {
  /** Whether it may be no run at all, but a vehicle on its way to the depot. */
  isTentative: boolean;
  /** Whether it turned out to be only a fragment beside the real run. */
  isFragment: boolean;
}

export interface UnpackedRun extends Omit<Finished, 'events'> {
  events: PackedEvents;
}

export interface PackedRuns extends Packed {
  /** Where the runs begin, after all their events. */
  runsAt: number;
  /** These are no plain data. Only a stream with amendments has any, and its jobs stay on the engine's thread. */
  detours: (Detour | undefined)[];
}

/** `places` numbers the trails. */
export function packRuns(
  runs: readonly Finished[],
  places: ReadonlyMap<Trail, number>,
  stream: TracedStream,
): PackedRuns {
  const out = new Packer();
  const detours: PackedRuns['detours'] = [];
  const text = (value: string): void => out.text(value);
  const packSource = ({ trail, first, last }: Source): void => {
    out.count(places.get(trail)!);
    out.number(first);
    out.number(last, first);
  };
  const spots = runs.map(({ events, trip }) => packEvents(out, events, trip.firstSeen));
  const runsAt = out.length;
  let packed = 0;
  out.list(runs, ({ trip, breaks, heard, blockId, isTraced, isTentative, isFragment }) => {
    const { firstSeen, match } = trip;
    out.count(firstSeen);
    out.list(trip.sources!, packSource);
    out.list(trip.tripIds, text);
    out.list(trip.vehicleIds, text);
    out.text(trip.routeId);
    out.number(trip.directionId);
    out.text(trip.startDate);
    out.text(trip.startClock);
    out.count(match ? stream.timetables.all.indexOf(match.schedule) + 1 : 0);
    if (match) {
      out.count(match.trip.row);
      out.number(match.day);
      out.number(match.offset, firstSeen);
      out.text(match.by);
      out.count(Number(match.isCopy === true));
      out.count(match.detour ? detours.push(match.detour) : 0);
    }
    out.text(trip.mismatch);
    for (const time of [trip.lastSeen, trip.startTime, trip.endTime]) out.number(time, firstSeen);
    out.count(TRIP_STATUSES.indexOf(trip.status));
    out.text(trip.reason);
    out.count(Number(trip.clean));
    const { from, to, count, served } = spots[packed++];
    for (const value of [from, to - from, count, served]) out.count(value);
    out.list(breaks, ({ time, missed, absence, oldId, newId }) => {
      for (const value of [time, missed, absence]) out.number(value);
      [oldId, newId].forEach(text);
    });
    out.list(heard, ({ source, reports }) => {
      packSource(source);
      out.number(reports);
    });
    out.text(blockId);
    for (const truth of [isTraced, isTentative, isFragment]) out.count(Number(truth));
  });
  return { ...out.finish(), runsAt, detours };
}

/** The mirror image of `packRuns`: fields are read in the order in which they stand here. */
export function unpackRuns(
  packed: PackedRuns,
  { reader, trails, readers }: Omit<Scene, 'options'>,
): UnpackedRun[] {
  const from = new Unpacker(packed, packed.runsAt);
  const text = (): string => from.text();
  const truth = (): boolean => from.count() === 1;
  const unpackSource = (): Source => {
    const place = from.count();
    const first = from.number();
    return { reader: readers[place], trail: trails[place], first, last: from.number(first) };
  };
  const unpackMatch = (base: number): Match | null => {
    const schedule = reader.stream.timetables.all[from.count() - 1];
    if (!schedule) return null;
    return {
      schedule,
      trip: schedule.trips[from.count()],
      day: from.number(),
      offset: from.number(base),
      by: text() as Match['by'],
      isCopy: truth(),
      detour: packed.detours[from.count() - 1],
    };
  };
  return from.list(() => {
    const firstSeen = from.count();
    const trip: Trip = {
      stream: reader.stream.name,
      sources: from.list(unpackSource),
      tripIds: from.list(text),
      vehicleIds: from.list(text),
      routeId: text(),
      directionId: from.number(),
      startDate: text(),
      startClock: text(),
      match: unpackMatch(firstSeen),
      mismatch: text(),
      firstSeen,
      lastSeen: from.number(firstSeen),
      startTime: from.number(firstSeen),
      endTime: from.number(firstSeen),
      status: TRIP_STATUSES[from.count()],
      reason: text(),
      clean: truth(),
    };
    const start = from.count();
    return {
      trip,
      events: {
        packed,
        from: start,
        to: start + from.count(),
        base: firstSeen,
        count: from.count(),
        served: from.count(),
      },
      breaks: from.list(() => ({
        time: from.number(),
        missed: from.number(),
        absence: from.number(),
        oldId: text(),
        newId: text(),
      })),
      heard: from.list(() => ({ source: unpackSource(), reports: from.number() })),
      blockId: text(),
      isTraced: truth(),
      isTentative: truth(),
      isFragment: truth(),
    };
  });
}
