/** What the shared filter means for each table. */
import type { AlertVersion } from '../../realtime/alerts/versions';
import { cellIsOneOf, holdsText, type RowTest } from '../../tables/select';
import { columnNamed, type Table } from '../../tables/table';
import type { Logbook } from '../../trips/events/logbook';
import type { DueRun } from '../../trips/events/dueRuns';
import type { Issue } from '../../validation/issue';
import type { Filter } from '../api';

function routeTests(table: Table, { routes, direction }: Filter): RowTest[] {
  const tests: RowTest[] = [];
  if (routes.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'route_id'), routes));
  if (direction !== null) tests.push(cellIsOneOf(columnNamed(table, 'direction_id'), [direction]));
  return tests;
}

function stopTests({ events }: Logbook, table: Table, { stops, actions, from, to }: Filter): RowTest[] {
  const tests: RowTest[] = [];
  if (stops.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'stop_id'), stops));
  if (actions.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'action'), actions));
  if (from !== null || to !== null) {
    const [earliest, latest] = [from ?? 0, to ?? Infinity];
    tests.push((row) => {
      const time = events.arrival[row] || events.latestInformationTime[row];
      return time >= earliest && time <= latest;
    });
  }
  return tests;
}

export function eventTests(logbook: Logbook, events: Table, filter: Filter): RowTest[] {
  return [...routeTests(events, filter), ...stopTests(logbook, events, filter)];
}

export function tripTests(logbook: Logbook, trips: Table, events: Table, filter: Filter): RowTest[] {
  const tests = stopTests(logbook, events, filter);
  const hasEvent: RowTest = (row) => {
    const { firstEvent, eventCount, firstSeen, lastSeen } = logbook.trips[row];
    for (let event = firstEvent; event < firstEvent + eventCount; event++) {
      if (tests.every((test) => test(event))) return true;
    }
    const asksOnlyTime = filter.stops.length + filter.actions.length === 0;
    return eventCount === 0 && asksOnlyTime && overlaps(firstSeen, lastSeen, filter);
  };
  return tests.length > 0 ? [...routeTests(trips, filter), hasEvent] : routeTests(trips, filter);
}

export function unseenTripTests(runs: readonly DueRun[], table: Table, filter: Filter): RowTest[] {
  const { stops } = filter;
  return [
    ...routeTests(table, filter),
    (row) => overlaps(runs[row].start, runs[row].end, filter),
    (row) => stops.length === 0 || runs[row].trip.pattern.stopIds.some((id) => stops.includes(id)),
  ];
}

/** Positions have no action. Their table is no view's, so the text is tested here too. */
export function positionTests(table: Table, filter: Filter): RowTest[] {
  const [first, last] = ['first_seen_time', 'last_seen_time'].map((name) => columnNamed(table, name));
  const tests = routeTests(table, filter);
  if (filter.stops.length > 0) tests.push(cellIsOneOf(columnNamed(table, 'stop_id'), filter.stops));
  tests.push((row) => overlaps(Number(first.cell(row)), Number(last.cell(row)), filter));
  if (filter.text.trim()) tests.push(holdsText(table, filter.text));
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
