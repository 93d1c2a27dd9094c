/** Splits a measure's samples by route, direction, stop, segment or hour. */
import { compareText, naturalKey } from '../base/collections';
import { DAY, HOUR, utcOffset } from '../base/time';
import { type Figures, type Grouping, lineKey, type Measured, Numbering } from './measure';
import { bucketsOf } from './statistics';
import type { StopRanks } from './stopRanks';

/** Of its parts, only those that the grouping tells apart hold for all its samples. */
export interface Group {
  routeId: string;
  directionId: number;
  stopId: string;
  nextStopId: string;
  hour: number;
  figures: Figures;
}

export interface GroupOrder {
  zone: string;
  routeName(id: string): string;
  stopRanks(): StopRanks;
}

/** In the order of the routes' names, of the stops along them, or of the day. */
export function groupsOf({ samples, summarize }: Measured, by: Grouping, order: GroupOrder): Group[] {
  const { lines, stopIds } = samples;
  const routes = new Numbering<string>();
  const routeOfLine = lines.map(({ routeId }) => routes.of(routeId, routeId));
  const hourOf = (at: number): number => {
    const time = samples.time(at);
    return Math.floor(((time + utcOffset(time, order.zone)) % DAY) / HOUR);
  };
  const stopKey = (at: number): number => samples.line(at) * stopIds.length + samples.stop(at);
  const keyOf: (at: number) => number = {
    route: (at: number) => routeOfLine[samples.line(at)],
    direction: samples.line,
    stop: stopKey,
    segment: (at: number) => stopKey(at) * (stopIds.length + 1) + samples.nextStop(at) + 1,
    hour: hourOf,
  }[by];

  const examples = new Numbering<number, number>();
  const numbers = new Int32Array(samples.count);
  for (let at = 0; at < samples.count; at++) numbers[at] = examples.of(keyOf(at), at);
  const buckets = bucketsOf(numbers, examples.items.length);
  const groups = examples.items.map((at, number): Group => {
    const { routeId, directionId } = lines[samples.line(at)];
    return {
      routeId,
      directionId,
      stopId: stopIds[samples.stop(at)],
      nextStopId: stopIds[samples.nextStop(at)] ?? '',
      hour: hourOf(at),
      figures: summarize(buckets.members(number)),
    };
  });
  return by === 'hour' ? inOrderOfDay(groups) : inRouteOrder(groups, by, order);
}

/** Begins after the longest pause, so that an evening's service runs on past midnight. */
function inOrderOfDay(groups: Group[]): Group[] {
  groups.sort((a, b) => a.hour - b.hour);
  const pauses = groups.map(({ hour }, at) => (hour - groups.at(at - 1)!.hour + 24) % 24);
  const first = pauses.indexOf(Math.max(...pauses));
  return [...groups.slice(first), ...groups.slice(0, first)];
}

function inRouteOrder(groups: Group[], by: Grouping, order: GroupOrder): Group[] {
  const ranks = by === 'stop' || by === 'segment' ? order.stopRanks() : undefined;
  return groups
    .map((group) => {
      const rankOf = (id: string): number => ranks?.get(lineKey(group))?.get(id) ?? Number.MAX_SAFE_INTEGER;
      const name = naturalKey(order.routeName(group.routeId));
      return { group, name, stop: rankOf(group.stopId), next: rankOf(group.nextStopId) };
    })
    .sort(
      (a, b) =>
        compareText(a.name, b.name) ||
        compareText(a.group.routeId, b.group.routeId) ||
        a.group.directionId - b.group.directionId ||
        a.stop - b.stop ||
        a.next - b.next,
    )
    .map(({ group }) => group);
}
