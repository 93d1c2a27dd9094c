/** A stream with its trails joined, and the streams that speak of the same vehicles. */
import type { Amendments } from '../../realtime/amendments/amendments';
import { HOLDS_POSITION, HOLDS_TRIP_UPDATE } from '../../realtime/snapshot';
import type { Stream } from '../../realtime/streams';
import { tripNameOf } from '../../realtime/subject';
import type { Timeline } from '../../realtime/timeline';
import type { ClockShifts } from '../repairs/clocks';
import type { RepairLog } from '../repairs/kinds';
import type { Timetables } from './timetables';
import type { Trail } from '../../trails/reader';

export interface TracedStream extends Stream {
  timeline: Timeline;
  trails: readonly Trail[];
  timetables: Timetables;
  /** Absent where no open feed amends a schedule. */
  amendments?: Amendments;
  /** What was found wrong with it as a whole. Its timeline and timetables are already put right, and `StreamReader` does the rest. */
  repairs: {
    log: RepairLog;
    shifts: ClockShifts;
    swapsCoordinates: boolean;
    omitsZeroDelays: boolean;
    shufflesLists: boolean;
    /** As `indexBase` gives them. */
    indexBases: { update: number; position: number };
  };
}

/** For each stream of positions alone, the stream of trip updates that has most of its trips in the same hours. */
export function pairStreams<Traced extends TracedStream>(streams: readonly Traced[]): Map<Traced, Traced> {
  const namesIn = ({ trails }: Traced): Set<string> =>
    new Set(
      trails
        .flatMap(({ subject }) => [`trip ${tripNameOf(subject)}`, `vehicle ${subject.vehicleId}`])
        .filter((name) => !name.endsWith(' ')),
    );
  const updating = streams.filter(({ holds }) => holds & HOLDS_TRIP_UPDATE);
  const pairs = new Map<Traced, Traced>();
  for (const positions of streams.filter(
    ({ holds }) => holds & HOLDS_POSITION && !(holds & HOLDS_TRIP_UPDATE),
  )) {
    const own = [...namesIn(positions)];
    const rivals = updating.filter((updates) => areConcurrent(updates.timeline, positions.timeline));
    const [best] = rivals
      .map((updates) => {
        const names = namesIn(updates);
        const routes = positions.routes.filter((route) => updates.routes.includes(route)).length;
        // Two small feeds that agree on nothing but their routes are still one agency's, if there is no other.
        return {
          updates,
          shared: own.filter((name) => names.has(name)).length || (rivals.length === 1 ? routes : 0),
        };
      })
      .sort((a, b) => b.shared - a.shared);
    if (best?.shared > 0) pairs.set(positions, best.updates);
  }
  return pairs;
}

function areConcurrent(a: Timeline, b: Timeline): boolean {
  const slack = Math.max(a.patience, b.patience);
  return (
    a.times[0] <= b.times[b.times.length - 1] + slack && b.times[0] <= a.times[a.times.length - 1] + slack
  );
}
