/** What the shared filter means for each table. */
import type { Lines } from '../../analysis/lines';
import type { ServiceDays } from '../../analysis/serviceDays';
import { sumOf } from '../../base/collections';
import { dayTest, type Hours, isWithin, type LocalClock } from '../../base/periods';
import { DAY, localDay, parseGtfsDate } from '../../base/time';
import type { AlertVersion } from '../../realtime/alerts/versions';
import { cellIsOneOf, holdsText, type RowTest } from '../../tables/select';
import { columnNamed, type Table } from '../../tables/table';
import type { Logbook } from '../../trips/events/logbook';
import type { DueRun } from '../../trips/events/dueRuns';
import type { Issue } from '../../validation/issue';
import type { Filter } from '../api';

/** What the filter asks of trips that their columns do not tell. */
export interface Bearings {
  logbook: Logbook;
  lines: Lines;
  days: ServiceDays;
  clock: LocalClock;
}

export const linePasses = (
  { routeId, directionId }: { routeId: string; directionId: number },
  { routes, direction }: Pick<Filter, 'routes' | 'direction'>,
): boolean =>
  (routes.length === 0 || routes.includes(routeId)) && (direction === null || direction === directionId);

/** For each trip, whether its route, direction and service day pass. `null` where the filter asks none of these. */
function passingTrips(bearings: Bearings, filter: Filter): Uint8Array | null {
  const onDay = dayTest(filter);
  if (filter.routes.length === 0 && filter.direction === null && !onDay) return null;
  const { lines, days } = bearings;
  const passing = lines.all.map((line) => linePasses(line, filter));
  return new Uint8Array(lines.ofTrip.length).map((_, trip) =>
    Number(passing[lines.ofTrip[trip]] && (!onDay || onDay(days.ofTrip[trip]))),
  );
}

/** For all but what `eventsOfTrips` asks. */
export function eventTests(
  bearings: Bearings,
  table: Table,
  { stops, actions, from, to, hours }: Filter,
): RowTest[] {
  const { arrival, departure, latestInformationTime, trip } = bearings.logbook.events;
  const { clock } = bearings;
  const tests: RowTest[] = [];
  if (stops.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'stop_id'), stops));
  if (actions.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'action'), actions));
  if (from !== null || to !== null) {
    const [earliest, latest] = [from ?? 0, to ?? Infinity];
    tests.push((row) => {
      const time = arrival[row] || latestInformationTime[row];
      return time >= earliest && time <= latest;
    });
  }
  if (hours) {
    // By the departure, as the measures' hours are.
    tests.push((row) => {
      const left = trip[row + 1] === trip[row] ? departure[row] : 0;
      return isWithin(hours, clock.at(left || arrival[row] || latestInformationTime[row]));
    });
  }
  return tests;
}

/** The rows of the trips that pass, which spares a test of each. `undefined` where all do. */
export function eventsOfTrips(bearings: Bearings, filter: Filter): Int32Array | undefined {
  const passing = passingTrips(bearings, filter);
  if (!passing?.includes(0)) return undefined;
  const trips = bearings.logbook.trips.filter((_, trip) => passing[trip] === 1);
  const rows = new Int32Array(sumOf(trips, ({ eventCount }) => eventCount));
  let count = 0;
  for (const { firstEvent, eventCount } of trips)
    for (let row = firstEvent; row < firstEvent + eventCount; row++) rows[count++] = row;
  return rows;
}

export function tripTests(bearings: Bearings, events: Table, filter: Filter): RowTest[] {
  const passing = passingTrips(bearings, filter);
  const tests: RowTest[] = passing ? [(row) => passing[row] === 1] : [];
  const ofEvents = eventTests(bearings, events, filter);
  if (ofEvents.length === 0) return tests;
  const passes = ofEvents.reduce((first, second) => (row) => first(row) && second(row));
  const asksOnlyTime = filter.stops.length + filter.actions.length === 0;
  const hasEvent: RowTest = (row) => {
    const { firstEvent, eventCount, firstSeen, lastSeen } = bearings.logbook.trips[row];
    for (let event = firstEvent; event < firstEvent + eventCount; event++) if (passes(event)) return true;
    return (
      eventCount === 0 &&
      asksOnlyTime &&
      overlaps(firstSeen, lastSeen, filter) &&
      touches(firstSeen, lastSeen, filter.hours, bearings.clock)
    );
  };
  return [...tests, hasEvent];
}

export function unseenTripTests(
  { lines, clock }: Bearings,
  runs: readonly DueRun[],
  filter: Filter,
): RowTest[] {
  const { stops, hours } = filter;
  const onDay = dayTest(filter);
  return [
    (row) => linePasses(lines.all[lines.ofRun(runs[row])], filter),
    (row) => !onDay || onDay(runs[row].day),
    (row) => overlaps(runs[row].start, runs[row].end, filter),
    (row) => touches(runs[row].start, runs[row].end, hours, clock),
    (row) => stops.length === 0 || runs[row].trip.pattern.stopIds.some((id) => stops.includes(id)),
  ];
}

/** Positions have no action. Their table is no view's, so the text is tested here too. */
export function positionTests(table: Table, filter: Filter, clock: LocalClock): RowTest[] {
  const [first, last, date] = ['first_seen_time', 'last_seen_time', 'service_date'].map((name) =>
    columnNamed(table, name),
  );
  const { routes, direction, stops, hours, text } = filter;
  const onDay = dayTest(filter);
  const tests: RowTest[] = [];
  if (routes.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'route_id'), routes));
  if (direction !== null) tests.push(cellIsOneOf(columnNamed(table, 'direction_id'), [direction]));
  if (stops.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'stop_id'), stops));
  tests.push((row) => overlaps(Number(first.cell(row)), Number(last.cell(row)), filter));
  if (hours) tests.push((row) => touches(Number(first.cell(row)), Number(last.cell(row)), hours, clock));
  if (onDay)
    tests.push((row) =>
      onDay(parseGtfsDate(String(date.cell(row))) || localDay(Number(first.cell(row)), clock.zone)),
    );
  if (text.trim()) tests.push(holdsText(table, text));
  return tests;
}

/** An alert for a whole agency passes any choice of routes. Time is its time in the feed. */
export function alertTests(alerts: readonly AlertVersion[], filter: Filter): RowTest[] {
  const { routes } = filter;
  const isAgencyWide = ({ targets }: AlertVersion): boolean =>
    targets.some(
      ({ selector, trip, routeIds }) =>
        selector.agency_id && !selector.stop_id && !trip && routeIds.length === 0,
    );
  return [
    (row) => overlaps(alerts[row].firstSeen, alerts[row].lastSeen, filter),
    (row) =>
      routes.length === 0 ||
      isAgencyWide(alerts[row]) ||
      alerts[row].routeIds.some((id) => routes.includes(id)),
  ];
}

/** Issues without times, such as a damaged file, pass any time range. */
export function issueTests(issues: readonly Issue[], filter: Filter): RowTest[] {
  return [(row) => overlaps(issues[row].firstTime ?? -Infinity, issues[row].lastTime ?? Infinity, filter)];
}

function overlaps(first: number, last: number, { from, to }: Filter): boolean {
  return last >= (from ?? -Infinity) && first <= (to ?? Infinity);
}

/** Whether any of the time from `first` to `last` is within these hours of a day. */
function touches(first: number, last: number, hours: Hours | null, clock: LocalClock): boolean {
  if (!hours) return true;
  const start = clock.at(first);
  return isWithin(hours, start) || (hours.from - start + DAY) % DAY <= last - first;
}
