import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupBy } from '../base/collections';
import { Timeline } from '../realtime/timeline';
import { headwaysOf, LONGEST_HEADWAY, successionsOf } from './headways';
import { medianOf } from './statistics';

const T0 = 2 ** 31 - 5000;
const STOPS = ['A', 'B', 'C'];
/** It begins late, and is down twice. */
const timeline = new Timeline(
  Array.from({ length: 600 }, (_, at) => 60 * at)
    .filter((time) => time >= 300 && !(time > 2000 && time < 2600) && !(time > 5000 && time < 5400))
    .map((time) => T0 + time),
);

/** Each call of a trip is a stop, a departure and a scheduled one. A time of 0 is none. */
function measured(trips) {
  let eventCount = 0;
  const calls = trips.flatMap((trip) => trip.calls);
  const logbook = {
    trips: trips.map((trip) => ({
      ...trip,
      startTime: 0,
      eventCount: trip.calls.length,
      firstEvent: (eventCount += trip.calls.length) - trip.calls.length,
    })),
    eventCount,
    stopIds: STOPS,
    events: {
      stop: Int32Array.from(calls, ([stop]) => stop),
      scheduledDeparture: Uint32Array.from(calls, ([, , due]) => due),
    },
  };
  const departures = Uint32Array.from(calls, ([, left]) => left);
  const headways = headwaysOf(logbook, departures, [{ name: 'feed', timeline }], successionsOf(logbook, []));
  return calls.map((_, row) => [headways.observed(row), headways.scheduled(row), headways.typical(row)]);
}

/** The same, with no care for speed. */
function expected(trips) {
  const calls = trips.flatMap((trip) =>
    trip.calls.map(([stop, left, due], at) => {
      const visit = trip.calls.slice(0, at).filter(([other]) => other === stop).length;
      const way = trip.directionId >= 0 ? trip.directionId : `to ${trip.calls[at + 1]?.[0]}`;
      const queue = at === trip.calls.length - 1 ? '' : [trip.routeId, way, stop, visit].join();
      return { queue, left, due, stream: trip.stream, found: [NaN, NaN, NaN] };
    }),
  );
  const gap = ({ stream }, from, to) =>
    to - from <= LONGEST_HEADWAY &&
    (stream !== 'feed' ||
      (from >= timeline.times[0] &&
        !timeline.outages.some((at) => to > timeline.times[at] && from < timeline.times[at + 1])))
      ? to - from
      : NaN;
  for (const [queue, own] of groupBy(calls, (call) => call.queue)) {
    if (queue === '') continue;
    const timetable = own
      .map(({ due }) => due)
      .filter(Boolean)
      .sort((a, b) => a - b);
    const seen = own.filter(({ left }) => left).sort((a, b) => a.left - b.left);
    const taken = new Set();
    seen.forEach((call, at) => {
      call.found[0] = gap(call, seen[at - 1]?.left, call.left);
      if (Number.isNaN(call.found[0])) return;
      const due = call.due || call.left;
      let slot = timetable.findIndex((time) => time >= due);
      while (taken.has(slot) && timetable[slot + 1] === due) slot++;
      if (slot <= 0) return;
      if (timetable[slot] === due) taken.add(slot);
      else taken.delete(slot);
      call.found[1] = gap(call, timetable[slot - 1], timetable[slot]);
    });
    const stretches = Math.max(1, Math.round(seen.length / 12));
    const startOf = (stretch) => Math.round((stretch * seen.length) / stretches);
    for (let stretch = 0; stretch < stretches; stretch++) {
      const near = seen.slice(startOf(stretch), startOf(stretch + 1));
      const typical = medianOf(Float32Array.from(near, ({ found }) => found[0]));
      for (const { found } of near) found[2] = typical;
    }
  }
  return calls.map(({ found }) => found);
}

test('headways equal those worked out plainly, through loops, overtaking, outages and breaks', () => {
  const time = fc.oneof(
    { weight: 1, arbitrary: fc.constant(0) },
    { weight: 1, arbitrary: fc.integer({ min: 0, max: 30_000 }).map((seconds) => T0 + seconds) },
    { weight: 6, arbitrary: fc.integer({ min: 0, max: 60 }).map((step) => T0 + 101 * step) },
  );
  const trip = fc.record({
    routeId: fc.constantFrom('R', 'R', 'R', 'Q'),
    directionId: fc.constantFrom(0, 0, -1),
    stream: fc.constantFrom('feed', 'feed', 'logbook.csv'),
    calls: fc.array(fc.tuple(fc.integer({ min: 0, max: STOPS.length - 1 }), time, time), { maxLength: 7 }),
  });
  fc.assert(
    fc.property(fc.array(trip, { maxLength: 150, size: 'max' }), (trips) => {
      expect(measured(trips)).toEqual(expected(trips));
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('the longest headway is kept, and a second more is a break', () => {
  const trips = [1, 1 + LONGEST_HEADWAY, 2 + 2 * LONGEST_HEADWAY].map((left) => ({
    routeId: 'R',
    directionId: 0,
    stream: 'logbook.csv',
    calls: [
      [0, left, 0],
      [1, 0, 0],
    ],
  }));
  expect(measured(trips).map(([observed]) => observed)).toEqual([NaN, NaN, LONGEST_HEADWAY, NaN, NaN, NaN]);
});
