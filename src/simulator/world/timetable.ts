import type { Scenario } from '../options';
import type { Network, Pattern, Station } from './network';

/** A trip of the timetable, which is the same every day. Times count from the start of the service day. */
export interface ScheduledTrip {
  number: number;
  pattern: Pattern;
  start: number;
  end: number;
  /** One vehicle works a block's trips in turn. */
  block: number;
}

/** Service runs round the clock, so times go up to 28:00:00 and beyond. */
const FIRST_DEPARTURE = 4 * 3600;
const DAY = 24 * 3600;
const LEAST_LAYOVER = 300;

/** Gives each trip to the vehicle of its route that has waited longest at its first stop. */
function assignBlocks(trips: ScheduledTrip[]): void {
  const waiting = new Map<string, ScheduledTrip[]>();
  const queueAt = (trip: ScheduledTrip, station: Station): ScheduledTrip[] => {
    const key = `${trip.pattern.route.id} ${station.id}`;
    const queue = waiting.get(key) ?? [];
    waiting.set(key, queue);
    return queue;
  };
  let blocks = 0;
  for (const trip of trips) {
    const { calls } = trip.pattern;
    const queue = queueAt(trip, calls[0].stop.station);
    const ready = queue.findIndex((earlier) => earlier.end + LEAST_LAYOVER <= trip.start);
    trip.block = ready < 0 ? ++blocks : queue.splice(ready, 1)[0].block;
    queueAt(trip, calls[calls.length - 1].stop.station).push(trip);
  }
}

/** In order of departure. */
export function buildTimetable(network: Network, { headway }: Scenario): ScheduledTrip[] {
  const trips: ScheduledTrip[] = [];
  network.routes.forEach((route, index) => {
    for (const direction of [0, 1]) {
      const variants = network.patterns.filter((p) => p.route === route && p.direction === direction);
      // Half a headway apart, so that the two routes of the trunk take turns.
      const stagger = 60 * (Math.floor(((index + direction) * headway) / 120) + (index >> 1));
      for (let turn = 0; turn * headway < DAY; turn++) {
        const pattern = variants[turn % variants.length];
        const start = FIRST_DEPARTURE + (stagger % headway) + turn * headway;
        const end = start + (pattern.calls.at(-1)?.offsets?.arrival ?? 0);
        trips.push({ number: 10_001 + trips.length, pattern, start, end, block: 0 });
      }
    }
  });
  trips.sort((a, b) => a.start - b.start || a.number - b.number);
  assignBlocks(trips);
  return trips;
}
