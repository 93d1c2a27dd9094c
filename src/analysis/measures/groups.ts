/** Splits a measure's samples by route, direction, stop, segment, hour, service day or day of the week. */
import { compareText, getOrAdd, naturalKey } from '../../base/collections';
import { type LocalClock, weekdayOf } from '../../base/periods';
import type { Line } from '../lines';
import { PairNumbers } from '../pairNumbers';
import { Parts } from '../parts';
import type { Calls, Measured } from './measure';
import type { Grouping } from './names';

/** Of its parts, only those that the grouping tells apart hold for all its samples. */
export interface GroupLabel {
  line: Line;
  stopId: string;
  /** Empty at a trip's end. */
  nextStopId: string;
  hour: number;
  day: number;
}

export interface Group extends GroupLabel {
  part: number;
}

export interface Groups {
  /** In the order of the routes' names, of the stops along them, or of time. None is empty. */
  groups: Group[];
  parts: Parts;
}

export const timeOf = ({ departure, arrival }: Calls, row: number): number => departure[row] || arrival[row];

const nextStopOf = ({ trip, stop }: Calls, row: number): number =>
  row + 1 < trip.length && trip[row + 1] === trip[row] ? stop[row + 1] : -1;

export const shortNameOf = ({ routeId, schedule }: Line): string =>
  schedule?.routesById.get(routeId)?.shortName || routeId;

export function groupsOf(
  { calls, rows }: Pick<Measured, 'calls' | 'rows'>,
  by: Grouping,
  clock: LocalClock,
): Groups {
  const parts = Parts.numbered(rows.length, (numbers) => numberGroups(calls, rows, by, clock, numbers));
  const groups: Group[] = [];
  for (let part = 0; part < parts.count; part++) {
    if (parts.sizeOf(part) === 0) continue;
    const row = rows[parts.firsts[part]];
    groups.push({
      line: calls.lines[calls.lineOfTrip[calls.trip[row]]],
      stopId: calls.stopIds[calls.stop[row]],
      nextStopId: calls.stopIds[nextStopOf(calls, row)] ?? '',
      hour: clock.hourAt(timeOf(calls, row)),
      day: calls.dayOfTrip[calls.trip[row]],
      part,
    });
  }
  return { groups: inOrder(groups, by), parts };
}

function inOrder(groups: Group[], by: Grouping): Group[] {
  if (by === 'hour') return inOrderOfDay(groups);
  if (by === 'day') return groups.sort((a, b) => a.day - b.day);
  return by === 'weekday' ? groups : inRouteOrder(groups);
}

/** Writes each sample's group into `numbers`, and gives how many groups there may be. */
function numberGroups(
  calls: Calls,
  rows: Int32Array,
  by: Grouping,
  clock: LocalClock,
  numbers: Int32Array,
): number {
  const { lines, lineOfTrip, dayOfTrip } = calls;
  const known = new Map<string | number, number>();
  const numberOf = (key: string | number): number => getOrAdd(known, key, () => known.size);
  switch (by) {
    case 'route': {
      const routes = lines.map(({ routeId }) => numberOf(routeId));
      byTrip(
        calls,
        rows,
        lineOfTrip.map((line) => routes[line]),
        numbers,
      );
      return known.size;
    }
    case 'direction':
      byTrip(calls, rows, lineOfTrip, numbers);
      return lines.length;
    case 'day':
      byTrip(calls, rows, dayOfTrip.map(numberOf), numbers);
      return known.size;
    case 'weekday':
      byTrip(calls, rows, dayOfTrip.map(weekdayOf), numbers);
      return 7;
    case 'hour':
      byHour(calls, rows, clock, numbers);
      return 24;
    default:
      return byStop(calls, rows, by === 'segment', numbers);
  }
}

// Each loop over the samples is a function of its own, so that it is compiled once and never falls back.

function byTrip({ trip }: Calls, rows: Int32Array, numberOfTrip: Int32Array, numbers: Int32Array): void {
  for (let at = 0; at < rows.length; at++) numbers[at] = numberOfTrip[trip[rows[at]]];
}

function byHour(calls: Calls, rows: Int32Array, clock: LocalClock, numbers: Int32Array): void {
  for (let at = 0; at < rows.length; at++) numbers[at] = clock.hourAt(timeOf(calls, rows[at]));
}

function byStop(calls: Calls, rows: Int32Array, withNext: boolean, numbers: Int32Array): number {
  const { trip, stop, lineOfTrip, lines } = calls;
  const pairs = new PairNumbers();
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const next = withNext ? nextStopOf(calls, row) + 1 : 0;
    numbers[at] = pairs.of(stop[row], next * lines.length + lineOfTrip[trip[row]]);
  }
  return pairs.count;
}

/** Begins after the longest pause, so that an evening's service runs on past midnight. */
export function inOrderOfDay<Item extends { hour: number }>(ascending: Item[]): Item[] {
  const pauses = ascending.map(({ hour }, at) => (hour - ascending.at(at - 1)!.hour + 24) % 24);
  const first = pauses.indexOf(Math.max(...pauses));
  return [...ascending.slice(first), ...ascending.slice(0, first)];
}

function inRouteOrder(groups: Group[]): Group[] {
  const orders = new Map<Line, { name: string; ranks: Map<string, number> }>();
  return groups
    .map((group) => {
      const { line } = group;
      const { name, ranks } = getOrAdd(orders, line, () => ({
        name: naturalKey(shortNameOf(line)),
        // Reversed, so that a stop that comes twice keeps its first place.
        ranks: new Map(line.stopIds.map((id, at): [string, number] => [id, at]).reverse()),
      }));
      const rankOf = (id: string): number => ranks.get(id) ?? Number.MAX_SAFE_INTEGER;
      return { group, line, name, stop: rankOf(group.stopId), next: rankOf(group.nextStopId) };
    })
    .sort(
      (a, b) =>
        compareText(a.name, b.name) ||
        compareText(a.line.routeId, b.line.routeId) ||
        a.line.directionId - b.line.directionId ||
        a.stop - b.stop ||
        a.next - b.next,
    )
    .map(({ group }) => group);
}
