/** Scores a feed's predictions against true times, with none of the product's code. */
import { groupBy } from '../base/collections';
import type { Simulation, TrueRun, TrueStop } from '../simulator/simulate';
import { FeedMessage } from './feeds';

/** Minutes ahead up to which, then the minutes early and late that are still accurate. */
const LIMITS = { '0-3': [3, 0.5, 1.5], '3-6': [6, 1, 2.5], '6-10': [10, 1, 3.5], '10-15': [15, 1.5, 4.5] };

export type Counts = Record<string, { predictions: number; early: number; accurate: number; late: number }>;

const noCounts = (): Counts =>
  Object.fromEntries(
    Object.keys(LIMITS).map((bucket) => [bucket, { predictions: 0, early: 0, accurate: 0, late: 0 }]),
  );

/** Sums the rows of `prediction_accuracy.csv` over routes. */
export function countsIn(rows: Record<string, string>[]): Counts {
  const counts = noCounts();
  for (const row of rows)
    for (const name of Object.keys(counts[row.bucket])) counts[row.bucket][name] += Number(row[name]);
  return counts;
}

/** What an update says of each stop of a run, from its first listed stop on. */
function* forecastsOf(update, run: TrueRun): Generator<[TrueStop, 'arrival' | 'departure', number]> {
  const listed = new Map<TrueStop, (typeof update.stopTimeUpdate)[0]>();
  for (const given of update.stopTimeUpdate.toReversed()) {
    const isIt = (stop: TrueStop) =>
      (given.stopId ?? stop.stopId) === stop.stopId &&
      (given.stopSequence ?? stop.sequence) === stop.sequence;
    // Only lists that run to the end of the trip leave out the numbers of a loop's stops.
    const stop = run.stops.findLast((stop) => isIt(stop) && !listed.has(stop));
    if (stop) listed.set(stop, given);
  }
  const first = run.stops.findIndex((stop) => listed.has(stop));
  let delay = update.delay ?? NaN;
  for (const stop of run.stops.slice(Math.max(0, first))) {
    const given = listed.get(stop) ?? {};
    if (given.scheduleRelationship === 'NO_DATA') delay = NaN;
    if (given.scheduleRelationship === 'SKIPPED') continue;
    const planned = { arrival: stop.scheduledArrival ?? NaN, departure: stop.scheduledDeparture ?? NaN };
    const isListed = given.arrival || given.departure;
    const [arrival, departure] = ['arrival', 'departure'].map((event) =>
      isListed ? (given[event]?.time ?? planned[event] + given[event]?.delay) : planned[event] + delay,
    );
    if (isListed) delay = departure ? departure - planned.departure : arrival - planned.arrival;
    if (departure && (!arrival || stop === run.stops[0])) yield [stop, 'departure', departure];
    else if (arrival) yield [stop, 'arrival', arrival];
  }
}

function* updatesIn(snapshots: Iterable<Uint8Array>) {
  for (const bytes of snapshots) {
    const options = { longs: Number, enums: String, arrays: true };
    const { header, entity } = FeedMessage.toObject(FeedMessage.decode(bytes), options);
    for (const { tripUpdate } of entity) if (tripUpdate) yield { now: header.timestamp, update: tripUpdate };
  }
}

function count(counts: Counts, now: number, actual: number, predicted: number): void {
  const bucket = Object.keys(LIMITS).find((name) => actual >= now && actual - now < 60 * LIMITS[name][0]);
  if (!bucket) return;
  const [[, early, late], error] = [LIMITS[bucket], (actual - predicted) / 60];
  counts[bucket].predictions++;
  counts[bucket][error < -early ? 'early' : error > late ? 'late' : 'accurate']++;
}

export function trueCounts({ snapshots, truth, span }: Simulation): Counts {
  const counts = noCounts();
  for (const { now, update } of updatesIn(Array.from(snapshots(), ({ bytes }) => bytes))) {
    const run = truth.find(({ tripIds }) => tripIds.includes(update.trip.tripId));
    for (const [stop, event, time] of run ? forecastsOf(update, run) : [])
      if (stop.outcome === 'served' && stop[event] <= span.to) count(counts, now, stop[event], time);
  }
  return counts;
}

/** Against rows of `vehicle_id`, `stop_id` and `arrival_time`. A vehicle's next round is over a quarter hour later. */
export function countsAgainst(snapshots: Uint8Array[], calls: Record<string, string>[]): Counts {
  const counts = noCounts();
  const known = groupBy(calls, (call) => `${call.vehicle_id} ${call.stop_id}`);
  for (const { now, update } of updatesIn(snapshots))
    for (const { stopId, arrival } of update.stopTimeUpdate)
      for (const call of known.get(`${update.vehicle?.id} ${stopId}`) ?? [])
        if (Math.abs(Number(call.arrival_time) - arrival?.time) < 900)
          count(counts, now, Number(call.arrival_time), arrival.time);
  return counts;
}
