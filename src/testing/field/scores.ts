/** Marks stop events from real recordings: against an outside truth, and by what needs none. */
import { readFileSync } from 'node:fs';
import { pathBetween } from '../../trips/paths/ways';
import { groupBy } from '../../base/collections';
import type { Schedule } from '../../schedule/schedule';
import { median } from '../../simulator/score';
import { parseCsv } from '../csv';
import { sharedPath } from '../sharedData';

type Row = Record<string, string>;

export const isTimedCall = (row: Row) => row.action.startsWith('STOPPED') && row.arrival_time !== '';

/** Of estimates less truths: the median size, the signed median, and the size that nine in ten keep within. */
export function errorsOf(errors: number[]) {
  const sizes = errors.map(Math.abs).sort((a, b) => a - b);
  return { median: median(sizes), lean: median(errors), ninetieth: sizes[Math.floor(0.9 * sizes.length)] };
}

/** A row further than this from a true call, in seconds, is not about it. */
const SAME_CALL = 600;

function against(truths: Row[], events: Row[], keyOf: (row: Row) => string) {
  const byKey = groupBy(events.filter(isTimedCall), keyOf);
  const pairs = truths.flatMap((truth) => {
    const gap = (row: Row) => Math.abs(+row.arrival_time - +truth.arrival_time);
    const [row] = (byKey.get(keyOf(truth)) ?? []).toSorted((a, b) => gap(a) - gap(b));
    if (!row || gap(row) > SAME_CALL) return [];
    const [arrival, departure] = ['arrival_time', 'departure_time'].map((time) => +row[time] - +truth[time]);
    return [{ row, arrival, departure }];
  });
  return {
    calls: truths.length,
    found: pairs.length / truths.length,
    arrival: errorsOf(pairs.map(({ arrival }) => arrival)),
    departure: errorsOf(pairs.map(({ departure }) => departure)),
    dwell: errorsOf(pairs.map(({ arrival, departure }) => departure - arrival)),
    withinMargin:
      pairs.filter(({ row, arrival }) => Math.abs(arrival) <= +row.arrival_margin).length / pairs.length,
  };
}

const truthIn = (folder: string) => parseCsv(readFileSync(sharedPath(`field/${folder}/truth.csv`), 'utf8'));

export function scorePortland(events: Row[]) {
  const truths = truthIn('trimet-2023-01-18');
  const score = (keeps: (truth: Row) => boolean) =>
    against(truths.filter(keeps), events, (row) => `${row.scheduled_trip_id ?? row.trip_id} ${row.stop_id}`);
  return {
    all: score(() => true),
    opened: score((truth) => truth.doors_opened === '1'),
    closed: score((truth) => truth.doors_opened === '0'),
  };
}

export const scoreBoston = (events: Row[]) =>
  against(truthIn('mbta-2023-05-08'), events, (row) => `${row.vehicle_id} ${row.stop_id}`);

/** From each timed call to the trip's next, where the schedule places both stops 100 m or more apart. */
export function runsBetweenStops(events: Row[], schedule: Schedule) {
  return events.flatMap((to, at) => {
    const from = events[at - 1];
    if (from?.unique_trip_id !== to.unique_trip_id || !isTimedCall(from) || !isTimedCall(to)) return [];
    const [start, end] = [from, to].map((row) => schedule.stopsById.get(row.stop_id));
    if (!start?.located || !end?.located) return [];
    const metres = pathBetween(schedule, start, end).metres.at(-1)!;
    return metres < 100 ? [] : [{ from, to, metres, seconds: +to.arrival_time - +from.departure_time }];
  });
}

type Runs = ReturnType<typeof runsBetweenStops>;

export const impossibleRuns = (runs: Runs) =>
  runs.filter(({ metres, seconds }) => metres > (110 / 3.6) * seconds);

/** The segments whose median run beats a train that speeds up and brakes at 1.3 m/s², up to 90 km/h. */
export function segmentsBeatingATrain(runs: Runs) {
  const [rate, top] = [1.3, 25];
  const quickest = (metres: number) =>
    metres < top ** 2 / rate ? 2 * Math.sqrt(metres / rate) : metres / top + top / rate;
  return [...groupBy(runs, ({ from, to }) => `${from.stop_id} ${to.stop_id}`)]
    .filter(([, own]) => median(own.map(({ seconds }) => seconds)) < quickest(own[0].metres))
    .map(([segment]) => segment);
}

/** How far the arrivals of `others` lie from those of `events`, and the share of its calls that they have. */
export function agreement(
  events: Row[],
  others: Row[],
  keyOf = (row: Row) => `${row.trip_id} ${row.stop_id}`,
) {
  const { found, arrival } = against(events.filter(isTimedCall), others, keyOf);
  return { found, ...arrival };
}
