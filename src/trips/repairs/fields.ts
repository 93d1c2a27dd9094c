/** Finds fields that a whole stream fills wrongly: swapped coordinates, sequences that are an index, zeros left out. */
import { evenSample, sumOf } from '../../base/collections';
import { metresBetween } from '../../base/geo';
import { HAS_ARRIVAL, HAS_DELAY, HAS_DEPARTURE, HAS_TIME, RELATIONSHIP_BITS } from '../../realtime/snapshot';
import type { Subject } from '../../realtime/subject';
import type { Schedule } from '../../schedule/schedule';
import type { Pattern } from '../../schedule/trips';
import type { ListedStop } from '../../trails/trail';
import type { RepairLog } from './kinds';
import type { Sampled, StreamSample } from './sample';

/** Metres from the nearest of a sample of stops within which a vehicle is on the network. */
const ON_THE_NETWORK = 20_000;
const SAMPLED_STOPS = 200;
/** A reading must fit this share of the sample, where the feed as written fits at most the other. */
const CLEAR = { fits: 0.8, asWritten: 0.3 };

export function swapsCoordinates(
  { positions }: StreamSample,
  schedules: readonly Schedule[],
  log: RepairLog,
): boolean {
  const fixes = positions.flatMap(
    ({ spans }) => spans.findLast(({ latitude, longitude }) => latitude && longitude) ?? [],
  );
  const stops = schedules.flatMap((schedule) =>
    evenSample(
      schedule.stops.filter(({ located }) => located),
      SAMPLED_STOPS,
    ),
  );
  const isPlausible = (latitude: number, longitude: number): boolean =>
    Math.abs(latitude) <= 90 &&
    (stops.length === 0 ||
      stops.some(
        (stop) => metresBetween(latitude, longitude, stop.latitude, stop.longitude) < ON_THE_NETWORK,
      ));
  if (
    sumOf(fixes, ({ latitude, longitude }) => Number(isPlausible(latitude, longitude))) >=
    CLEAR.asWritten * fixes.length
  )
    return false;
  if (
    sumOf(fixes, ({ latitude, longitude }) => Number(isPlausible(longitude, latitude))) <
    CLEAR.fits * fixes.length
  )
    return false;
  const found = `Latitude and longitude are swapped: ${fixes[0].latitude}, ${fixes[0].longitude} is ${stops.length > 0 ? 'on the network' : 'on Earth'} only the other way round.`;
  return log.note('coordinates', found, 'They were swapped back.');
}

type Named = Pick<ListedStop, 'stopId' | 'sequence'>;

export const scheduledPattern = (schedule: Schedule | undefined, subject: Subject): Pattern | undefined =>
  // A detour or a replacement numbers its stops afresh.
  subject.modified || subject.relationship > 0 ? undefined : schedule?.tripsById.get(subject.tripId)?.pattern;

/** The number, 0 or 1, from which a feed counts a trip's stops in place of the schedule's `stop_sequence`; else `NaN`. */
export function indexBase(
  trips: readonly Sampled<Named>[],
  schedule: Schedule | undefined,
  log: RepairLog,
): number {
  const known = trips.flatMap(({ subject, spans }) => {
    const pattern = scheduledPattern(schedule, subject);
    const stops = spans.filter(({ sequence }) => sequence >= 0);
    return pattern && stops.length > 0 ? { pattern, stops } : [];
  });
  const fitting = (callOf: (sequence: number, pattern: Pattern) => number): number =>
    known.filter(({ pattern, stops }) =>
      stops.every(({ stopId, sequence }) => {
        const scheduled = pattern.stopIds[callOf(sequence, pattern)];
        return scheduled !== undefined && (stopId === '' || stopId === scheduled);
      }),
    ).length;
  if (fitting((sequence, { sequences }) => sequences.indexOf(sequence)) >= CLEAR.asWritten * known.length)
    return NaN;
  const base = [1, 0].find((first) => fitting((sequence) => sequence - first) >= CLEAR.fits * known.length);
  if (base === undefined) return NaN;
  const found = `Its stop_sequence counts a trip’s stops from ${base}, and is not the schedule’s.`;
  return log.note('sequences', found, 'The schedule’s numbers were put in its place.') ? base : NaN;
}

/** An arrival or departure that is there, but holds nothing. */
export const isEmptyEvent = ({ flags }: ListedStop): boolean =>
  (flags & (HAS_ARRIVAL | HAS_DEPARTURE)) !== 0 && (flags & (HAS_TIME | HAS_DELAY | RELATIONSHIP_BITS)) === 0;

/** Encoders that leave out default values never write a delay of 0. One that does write it means "unknown" by an empty event. */
export function omitsZeroDelays({ updates }: StreamSample, log: RepairLog): boolean {
  const spans = updates.flatMap((trail) => trail.spans);
  const forecasts = spans.flatMap((span) => span.forecasts);
  if (!spans.some(({ stops }) => stops.some(isEmptyEvent))) return false;
  const delays = forecasts
    .flatMap(({ arrivalDelay, departureDelay }) => [arrivalDelay, departureDelay])
    .filter((delay) => !Number.isNaN(delay));
  if (
    delays.length === 0 ||
    delays.includes(0) ||
    forecasts.some(({ arrival, departure }) => arrival || departure)
  )
    return false;
  return log.note(
    'zero-delays',
    'It gives delays but never a delay of 0, and some of its arrivals or departures are empty.',
    'Those were taken to be on time.',
  );
}
