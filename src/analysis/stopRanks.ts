/** The stops of each route and direction, in the order that its trips pass them. */
import { getOrAdd, groupBy } from '../base/collections';
import type { Logbook, LoggedTrip } from '../trips/events/logbook';
import { lineKey } from './measure';

/** By `lineKey`, each stop ID's place. */
export type StopRanks = ReadonlyMap<string, ReadonlyMap<string, number>>;

export function stopRanks(logbook: Logbook): StopRanks {
  const ranks = new Map<string, Map<string, number>>();
  for (const [key, trips] of groupBy(logbook.trips, lineKey)) {
    const order: string[] = [];
    for (const pattern of patternsOf(logbook, trips)) weave(order, pattern);
    ranks.set(key, new Map(order.map((id, at) => [id, at])));
  }
  return ranks;
}

/** Those that carry the most stop events first. */
function patternsOf({ events, stopIds }: Logbook, trips: readonly LoggedTrip[]): string[][] {
  const patterns = new Map<number, { stops: string[]; weight: number }>();
  for (const { firstEvent, eventCount } of trips) {
    const codes = events.stop.subarray(firstEvent, firstEvent + eventCount);
    let hash = eventCount;
    for (let at = 0; at < codes.length; at++) hash = Math.imul(hash, 0x01000193) ^ codes[at];
    const make = (): string[] => Array.from(codes, (code) => stopIds[code]);
    getOrAdd(patterns, hash, () => ({ stops: make(), weight: 0 })).weight += eventCount;
  }
  return [...patterns.values()].sort((a, b) => b.weight - a.weight).map(({ stops }) => stops);
}

/** New stops go just before the known stop that follows them. A branch at the end goes last, in one piece. */
function weave(order: string[], pattern: readonly string[]): void {
  let waiting: string[] = [];
  for (const id of new Set(pattern)) {
    const at = order.indexOf(id);
    if (at < 0) waiting.push(id);
    else {
      order.splice(at, 0, ...waiting);
      waiting = [];
    }
  }
  order.push(...waiting);
}
